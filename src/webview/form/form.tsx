import type { JSX } from "preact";
import type { Field, OptionValue } from "../../engine/api";
import type { Picture } from "../../engine/pictures";
import { Prose } from "../prose";
import type { ControlProps } from "./control";
import { ChoiceControl, FlagControl, LinesControl, TextControl, TicksControl } from "./controls";
import { GroupsControl } from "./groups-control";

/** Without a value, the option goes back to its default. */
export type SetOption = (option: string, value: OptionValue | undefined, isTyping?: boolean) => void;

interface Props {
  readonly fields: readonly Field[];
  readonly edited: readonly string[];
  readonly pictures: readonly Picture[];
  readonly setOption: SetOption;
}

export function Form({ fields, edited, pictures, setOption }: Props): JSX.Element | null {
  if (fields.length === 0) return null;
  return (
    <section aria-labelledby="options">
      <h2 id="options">Options</h2>
      {fields.map((field) => {
        const { option, title, description, problem } = field;
        const id = `option-${option}`;
        const control: ControlProps = {
          field,
          labels: {
            id,
            "aria-labelledby": `${id}-title`,
            "aria-describedby": `${id}-problem ${id}-description`,
            "aria-invalid": problem !== undefined,
          },
          set: (value, isTyping) => setOption(option, value, isTyping),
        };
        const reset = (): void => {
          setOption(option, undefined);
          document.getElementById(id)?.focus();
        };
        return (
          <div key={option} class="field">
            <label id={`${id}-title`} for={id}>
              {title}
            </label>
            <div class="control">
              {controlFor(control, pictures)}
              <p id={`${id}-problem`} class="field-problem">
                {problem && <Prose text={problem} />}
              </p>
              <p class="description">
                <span id={`${id}-description`}>
                  <Prose text={description} />
                </span>{" "}
                {edited.includes(option) && (
                  <button class="link" aria-label={`Reset ${title}`} onClick={reset}>
                    Reset
                  </button>
                )}
              </p>
            </div>
          </div>
        );
      })}
    </section>
  );
}

function controlFor(control: ControlProps, pictures: readonly Picture[]): JSX.Element {
  const { kind, option, choices = [] } = control.field;
  switch (kind) {
    case "text":
    case "file":
      return <TextControl {...control} />;
    case "choice":
      return choices.length > 0 ? <ChoiceControl {...control} /> : <TextControl {...control} />;
    case "flag":
      return <FlagControl {...control} />;
    case "list":
    case "repeated":
      return choices.length > 0 ? <TicksControl {...control} /> : <LinesControl {...control} />;
    case "groups": {
      const isDrawn = pictures.some((picture) => picture.kind === "usage" && picture.option === option);
      return <GroupsControl {...control} listsMembers={!isDrawn} />;
    }
  }
}
