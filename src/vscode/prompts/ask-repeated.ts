import { editEntries, type EntryEditor } from "./edit-entries";
import { type Answer, back, type Panel, type Question } from "./panel";

/** Values that are typed one by one, because each may hold commas. */
export function askRepeated(
  panel: Panel,
  question: Question<readonly string[]>,
  initial: readonly string[],
): Promise<Answer<readonly string[]>> {
  async function type(
    description: string,
    text: string,
    place: (typed: string) => readonly string[],
  ): Promise<Answer<readonly string[]>> {
    const typed = await panel.text({ title: question.title, description, canGoBack: true }, text);
    return typed === back ? back : [...new Set(place(typed.trim()))].filter((value) => value !== "");
  }

  const editor: EntryEditor<string> = {
    noun: "value",
    format: (value) => value,
    describe: (value) => ({ label: value }),
    add: (values) => type(question.description, "", (typed) => [...values, typed]),
    change: (values, value) =>
      type("Change the value, or clear it to remove it", value, (typed) =>
        values.with(values.indexOf(value), typed),
      ),
  };
  return editEntries(panel, question, editor, initial);
}
