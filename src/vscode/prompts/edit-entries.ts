import type * as vscode from "vscode";
import { type Answer, back, type Item, type Panel, type Question } from "./panel";

/** How one kind of entry is shown and changed. A change resolves to all the entries as they are after it. */
export interface EntryEditor<Entry> {
  /** Such as "group". */
  readonly noun: string;
  format(entry: Entry): string;
  describe(entry: Entry): vscode.QuickPickItem;
  /** Shown beside the item that accepts the entries. */
  remark?(entries: readonly Entry[]): string | undefined;
  add(entries: readonly Entry[]): Promise<Answer<readonly Entry[]>>;
  change(entries: readonly Entry[], entry: Entry): Promise<Answer<readonly Entry[]>>;
}

type Action<Entry> = "accept" | "add" | { readonly entry: Entry };

/** Shows the entries, for the user to change and add to, until they are accepted. */
export async function editEntries<Entry>(
  panel: Panel,
  question: Question<readonly string[]>,
  editor: EntryEditor<Entry>,
  initial: readonly Entry[],
): Promise<Answer<readonly string[]>> {
  let entries = initial;
  for (;;) {
    const values = entries.map(editor.format);
    const items: Item<Action<Entry>>[] = [
      { label: `$(check) Use these ${editor.noun}s`, description: editor.remark?.(entries), value: "accept" },
      ...entries.map((entry) => ({ ...editor.describe(entry), value: { entry } })),
      { label: `$(add) Add a ${editor.noun}`, value: "add" },
    ];
    const action = await panel.pickOne<Action<Entry>>(
      {
        ...question,
        validate: async (picked, token) =>
          picked === "accept" ? question.validate?.(values, token) : undefined,
      },
      items,
    );
    if (action === back) return back;
    if (action === "accept") return values;
    const edited = await (action === "add" ? editor.add(entries) : editor.change(entries, action.entry));
    if (edited !== back) entries = edited;
  }
}
