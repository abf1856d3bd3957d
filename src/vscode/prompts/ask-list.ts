import type { Choice } from "../../engine/api";
import { type Answer, back, type Item, type Panel, type Question } from "./panel";

export function choiceItem({ value, label, detail }: Choice): Item<string> {
  return { value, label: label ?? (value === "" ? "None" : value), description: detail };
}

export function splitAtCommas(text: string): string[] {
  return text
    .split(",")
    .map((part) => part.trim())
    .filter((part) => part !== "");
}

/** Ticked from `choices` where there are any, and typed otherwise. */
export async function askList(
  panel: Panel,
  question: Question<readonly string[]>,
  choices: readonly Choice[],
  initial: readonly string[],
): Promise<Answer<readonly string[]>> {
  if (choices.length > 0) return panel.pickMany(question, choices.map(choiceItem), initial);
  const typed = await panel.text(
    {
      ...question,
      description: `${question.description.replace(/\.$/, "")}, separated by commas`,
      validate: async (text, token) => question.validate?.(splitAtCommas(text), token),
    },
    initial.join(", "),
  );
  return typed === back ? back : splitAtCommas(typed);
}
