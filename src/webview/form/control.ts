import type { Field, OptionValue } from "../../engine/api";

export interface ControlProps {
  readonly field: Field;
  /** The attributes that tie the control to its title, its description and its problem. */
  readonly labels: {
    readonly id: string;
    readonly "aria-labelledby": string;
    readonly "aria-describedby": string;
    readonly "aria-invalid": boolean;
  };
  /** While the user is typing, the plan waits for a pause. */
  readonly set: (value: OptionValue, isTyping?: boolean) => void;
}

export function itemsOf({ value }: Field): readonly string[] {
  return typeof value === "object" ? value : splitAt(",", String(value));
}

export function splitAt(separator: string, text: string): string[] {
  return text.split(separator).flatMap((item) => item.trim() || []);
}
