// Asks every kind of question with the product's prompts, and writes the answers to answers.json.
import * as vscode from "vscode";
import type { OptionValue, Prompt } from "../../../src/engine/api";
import { Panel } from "../../../src/vscode/prompts/panel";
import { askOptions } from "../../../src/vscode/prompts/wizard";

const members = [
  { value: "create", detail: "Used by Signup", users: ["Signup"] },
  { value: "update", detail: "Used by Signup", users: ["Signup"] },
  { value: "backup", detail: "Used by NightlyJob", users: ["NightlyJob"] },
  { value: "audit", detail: "Used by Auditor", users: ["Auditor"] },
];

function prompt(
  kind: Prompt["kind"],
  title: string,
  suggested?: OptionValue,
  choices?: Prompt["choices"],
): Prompt {
  return {
    option: title.toLowerCase(),
    kind,
    title,
    description: `Choose the ${title.toLowerCase()}`,
    suggested,
    choices,
  };
}

const galleries = {
  simple: [
    prompt("text", "Prefix", "my"),
    prompt("file", "File", "src/account-factory.ts"),
    prompt("choice", "Base", "Account", [{ value: "" }, { value: "Account", detail: "interface" }]),
    prompt("flag", "Reuse", true),
    prompt("list", "Members", ["update"], members),
    prompt("list", "States", ["moving", "stopped"]),
  ],
  repeated: [prompt("repeated", "Targets", ["a.ts#A", "b.ts#B"])],
  groups: [prompt("groups", "Groups", ["Customer=create,update", "Bank=backup,audit"], members)],
};

function problem(option: string, value: OptionValue) {
  if (option === "members" && String(value) === "") return "Choose at least one member.";
  if (option === "groups" && /(^|,)[a-z]\w*=/.test(String(value)))
    return "A group's name starts with a capital.";
  return undefined;
}

export function activate() {
  for (const [name, prompts] of Object.entries(galleries)) {
    vscode.commands.registerCommand(`gallery.${name}`, async () => {
      const panel = new Panel(new vscode.CancellationTokenSource());
      const answers = await askOptions(panel, "Gallery", {
        next: async (_, asked) => prompts.find(({ option }) => !asked.includes(option)),
        validate: async (answers, option) => problem(option, answers[option]),
      }).catch((error) => (error instanceof vscode.CancellationError ? "cancelled" : String(error)));
      panel.dispose();
      const file = vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, "answers.json");
      await vscode.workspace.fs.writeFile(file, Buffer.from(JSON.stringify(answers)));
    });
  }
}
