import type { Choice, OptionValue, Prompt } from "../../engine/api";
import { askGroups } from "./ask-groups";
import { askList, choiceItem } from "./ask-list";
import { askRepeated } from "./ask-repeated";
import type { Answer, Item, Panel, Question } from "./panel";

const yesOrNo: readonly Item<boolean>[] = [
  { label: "Yes", value: true },
  { label: "No", value: false },
];

/** Asks for one option in the way that suits its kind, starting from `initial`. */
export function askOption(
  panel: Panel,
  prompt: Prompt,
  initial: OptionValue | undefined,
  question: Question<OptionValue>,
): Promise<Answer<OptionValue>> {
  const text = typeof initial === "string" ? initial : "";
  const list = typeof initial === "object" ? initial : [];
  const choices: readonly Choice[] = prompt.choices ?? [];
  switch (prompt.kind) {
    case "text":
      return panel.text(question, text);
    case "file":
      return panel.text(question, text, stemOf(text));
    case "choice":
      return panel.pickOne<string>(question, choices.map(choiceItem), text);
    case "flag":
      return panel.pickOne<boolean>(question, yesOrNo, initial === true);
    case "list":
      return askList(panel, question, choices, list);
    case "repeated":
      return choices.length > 0
        ? askList(panel, question, choices, list)
        : askRepeated(panel, question, list);
    case "groups":
      return askGroups(panel, question, choices, list);
  }
}

/** The file's name without folder and extension: the part most likely to be typed over. */
function stemOf(path: string): [number, number] {
  const start = path.lastIndexOf("/") + 1;
  const dot = path.lastIndexOf(".");
  return [start, dot > start ? dot : path.length];
}
