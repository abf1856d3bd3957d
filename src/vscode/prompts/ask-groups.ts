import type * as vscode from "vscode";
import type { Choice } from "../../engine/api";
import { askList, splitAtCommas } from "./ask-list";
import { editEntries, type EntryEditor } from "./edit-entries";
import { type Answer, back, type Item, type Panel, type Question } from "./panel";

interface Group {
  readonly name: string;
  readonly members: readonly string[];
}

type Groups = readonly Group[];

const groupActions: readonly Item<"members" | "rename" | "remove">[] = [
  { label: "$(checklist) Choose members", value: "members" },
  { label: "$(edit) Rename", value: "rename" },
  { label: "$(trash) Remove", value: "remove" },
];

/** Named groups of `choices`, each of the form `Name=a,b`. A member is in at most one. */
export function askGroups(
  panel: Panel,
  question: Question<readonly string[]>,
  choices: readonly Choice[],
  initial: readonly string[],
): Promise<Answer<readonly string[]>> {
  return editEntries(
    panel,
    question,
    new GroupEditor(panel, question.title, choices),
    initial.map(parseGroup),
  );
}

function parseGroup(text: string): Group {
  const [name = "", ...members] = text.split("=");
  return { name, members: splitAtCommas(members.join("=")) };
}

class GroupEditor implements EntryEditor<Group> {
  readonly noun = "group";

  constructor(
    private readonly panel: Panel,
    private readonly title: string,
    private readonly choices: readonly Choice[],
  ) {}

  format({ name, members }: Group): string {
    return `${name}=${members.join(",")}`;
  }

  describe({ name, members }: Group): vscode.QuickPickItem {
    const chosen = this.choices.filter(({ value }) => members.includes(value));
    const users = new Set(chosen.flatMap((choice) => choice.users ?? []));
    const details = new Set(chosen.flatMap((choice) => choice.detail ?? []));
    const detail = users.size > 0 ? `Used by ${[...users].join(", ")}` : [...details].join(", ");
    return { label: name, description: members.join(", "), detail };
  }

  remark(groups: Groups): string | undefined {
    const loose = this.choices.map(({ value }) => value).filter((member) => !groupOf(groups, member));
    return loose.length > 0 ? `In no group: ${loose.join(", ")}` : undefined;
  }

  async add(groups: Groups): Promise<Answer<Groups>> {
    for (let name: Answer<string> = ""; ;) {
      name = await this.askName(groups, name);
      if (name === back) return back;
      const group = { name, members: [] };
      const regrouped = await this.askMembers([...groups, group], group);
      if (regrouped !== back) return regrouped;
    }
  }

  async change(groups: Groups, group: Group): Promise<Answer<Groups>> {
    const others = groups.filter((other) => other !== group);
    switch (await this.panel.pickOne(this.step(`What to do with ${group.name}`), groupActions)) {
      case "members":
        return this.askMembers(groups, group);
      case "rename": {
        const name = await this.askName(others, group.name);
        return name === back ? back : groups.with(groups.indexOf(group), { ...group, name });
      }
      case "remove":
        return others;
      case back:
        return back;
    }
  }

  private async askName(others: Groups, initial: string): Promise<Answer<string>> {
    const validate = async (typed: string): Promise<string | undefined> => nameProblem(others, typed.trim());
    const name = await this.panel.text({ ...this.step("The group's name"), validate }, initial);
    return name === back ? back : name.trim();
  }

  /** Takes the chosen members out of their other groups, and drops a group that is left empty. */
  private async askMembers(groups: Groups, group: Group): Promise<Answer<Groups>> {
    const choices = this.choices.map((choice) => {
      const home = groupOf(groups, choice.value);
      const elsewhere = home && home !== group ? `now in ${home.name}` : undefined;
      return { ...choice, detail: [choice.detail, elsewhere].filter(Boolean).join(" · ") };
    });
    const chosen = await askList(
      this.panel,
      this.step(`The members of ${group.name}`),
      choices,
      group.members,
    );
    if (chosen === back) return back;
    return groups
      .map((other) => ({
        name: other.name,
        members: other === group ? chosen : other.members.filter((member) => !chosen.includes(member)),
      }))
      .filter(({ members }) => members.length > 0);
  }

  private step(description: string): Omit<Question<never>, "validate"> {
    return { title: this.title, description, canGoBack: true };
  }
}

function groupOf(groups: Groups, member: string): Group | undefined {
  return groups.find(({ members }) => members.includes(member));
}

/** Only what would garble `Name=a,b`. The refactoring judges the names when the groups are accepted. */
function nameProblem(others: Groups, name: string): string | undefined {
  if (!/^[^\s=,]+$/.test(name)) return 'A name is one word, without "=" or ",".';
  return others.some((other) => other.name === name) ? `There is a group ${name} already.` : undefined;
}
