import { createContext, type JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Field } from "../engine/api";

export const FormFields = createContext<readonly Field[]>([]);

/** Text in which backticks mark code. A flag of the command line is called by the title that it has in the form. */
export function Prose({ text }: { readonly text: string }): JSX.Element {
  const fields = useContext(FormFields);
  const parts = text.split(/`([^`]+)`/).map((part, index) => {
    if (index % 2 === 0) return part;
    const [, flag, value] = /^--([\w-]+)(?: (.*))?$/.exec(part) ?? [];
    const field = fields.find(({ option }) => option === flag);
    if (!field) return <code key={index}>{part}</code>;
    const choice = field.choices?.find((candidate) => candidate.value === value);
    return `“${field.title}${choice ? `: ${choice.label ?? choice.value}` : ""}”`;
  });
  return <>{parts}</>;
}
