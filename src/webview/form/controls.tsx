import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Choice } from "../../engine/api";
import { type ControlProps, itemsOf, splitAt } from "./control";

export function TextControl({ field, labels, set }: ControlProps): JSX.Element {
  return (
    <input
      type="text"
      spellcheck={false}
      value={String(field.value)}
      onInput={(event) => set(event.currentTarget.value, true)}
      {...labels}
    />
  );
}

export function FlagControl({ field, labels, set }: ControlProps): JSX.Element {
  return (
    <input
      type="checkbox"
      checked={field.value === true}
      onChange={(event) => set(event.currentTarget.checked)}
      {...labels}
    />
  );
}

export function ChoiceControl({ field, labels, set }: ControlProps): JSX.Element {
  const value = String(field.value);
  return (
    <select value={value} onChange={(event) => set(event.currentTarget.value)} {...labels}>
      {withValues(field.choices, [value]).map((choice) => (
        <option key={choice.value} value={choice.value}>
          {labelOf(choice)}
        </option>
      ))}
    </select>
  );
}

function labelOf({ value, label, detail }: Choice): string {
  const name = label ?? (value === "auto" || value === "" ? "Automatic" : value);
  return (detail ? `${name} – ${detail.replace(/\.$/, "")}` : name).replaceAll("`", "");
}

/** The choices, and after them the values that are not among them. */
function withValues(choices: readonly Choice[] = [], values: readonly string[]): Choice[] {
  const others = values.filter((value) => !choices.some((choice) => choice.value === value));
  return [...choices, ...others.map((value) => ({ value }))];
}

export function TicksControl({ field, labels, set }: ControlProps): JSX.Element {
  const items = itemsOf(field);
  const choices = withValues(field.choices, items);
  const toggle = (toggled: string): void =>
    set(choices.map(({ value }) => value).filter((value) => items.includes(value) !== (value === toggled)));
  const add = ({ currentTarget: input }: JSX.TargetedEvent<HTMLInputElement>): void => {
    if (input.value.trim()) set([...items, input.value.trim()]);
    input.value = "";
  };
  return (
    <div class="ticks" role="group" tabIndex={-1} {...labels}>
      {choices.map(({ value, label, detail }) => (
        <label key={value} title={detail}>
          <input type="checkbox" checked={items.includes(value)} onChange={() => toggle(value)} />
          {label ?? value}
        </label>
      ))}
      <input
        type="text"
        spellcheck={false}
        placeholder="Add another"
        aria-label={`Add to ${field.title}`}
        onChange={add}
      />
    </div>
  );
}

/** A list is typed with commas. Repeated values may hold commas, so each gets a line. */
export function LinesControl({ field, labels, set }: ControlProps): JSX.Element {
  const separator = field.kind === "list" ? "," : "\n";
  const items = itemsOf(field);
  const [typed, setTyped] = useState("");
  const isCurrent = splitAt(separator, typed).join("\0") === items.join("\0");
  const value = isCurrent ? typed : items.join(separator === "," ? ", " : "\n");
  const onInput = ({ currentTarget }: JSX.TargetedEvent<HTMLInputElement | HTMLTextAreaElement>): void => {
    setTyped(currentTarget.value);
    set(splitAt(separator, currentTarget.value), true);
  };
  const shared = { spellcheck: false, value, onInput, ...labels };
  return separator === "," ? (
    <input type="text" placeholder="Separated by commas" {...shared} />
  ) : (
    <textarea placeholder="One on each line" rows={Math.max(2, value.split("\n").length)} {...shared} />
  );
}
