// With `patternsmith.preview` off, options are asked for in prompts. The gallery has one of every kind.
import { expect, test } from "vitest";
import { writeFiles } from "../support/files";
import { editor, openPoint, read } from "./editor";

const answers = () => JSON.parse(read("answers.json"));
const row = (text) => editor.rows.filter({ hasText: text });

function openGallery(title) {
  writeFiles(editor.folder, { "answers.json": "null" });
  return editor.command(`Gallery: ${title}`);
}

test("without the preview, prompts validate and go back, and the last answer applies", async () => {
  await editor.setWorkspaceSettings({ "patternsmith.preview": false });
  const use = await openPoint("asked");
  await editor.command("Patternsmith: Refactor to Pattern");
  await editor.placeholderIs("Choose a refactoring");
  await editor.pick("Extract Factory Class");
  await editor.prompt("Extract Factory Class:");
  await editor.back();
  await editor.placeholderIs("Choose a refactoring");
  await editor.pick("Introduce Static Factory Method");
  await editor.prompt("Introduce Static Factory Method:");
  await editor.type("not a name");
  await editor.quickInput.locator(".monaco-inputbox.error").waitFor();
  await editor.type("of");
  await editor.acceptDefaults();
  await editor.notification("Rewrote 1 site").waitFor();
  expect(read(use)).toContain("Point.of(0)");
});

test("Enter takes the suggestion of every kind", async () => {
  await openGallery("Simple Kinds");
  await editor.acceptDefaults();
  await expect.poll(answers).toEqual({
    prefix: "my",
    file: "src/account-factory.ts",
    base: "Account",
    reuse: true,
    members: ["update"],
    states: ["moving", "stopped"],
  });
});

test("every kind can be changed, and Back keeps the earlier answer", async () => {
  await openGallery("Simple Kinds");
  await editor.prompt("Prefix");
  await editor.type("");
  await editor.press("Enter");

  await editor.prompt("File");
  await editor.page.keyboard.type("accounts");
  await editor.press("Enter");

  await editor.prompt("Base");
  await editor.pick("None");
  await editor.prompt("Reuse");
  await editor.back();
  await editor.prompt("Base");
  await editor.focusedRow("None").waitFor();
  await editor.press("Enter");
  await editor.prompt("Reuse");
  await editor.pick("No");

  await editor.prompt("Members");
  await row("update").click();
  await editor.press("Enter");
  await editor.placeholderIs("Choose at least one member.");
  await editor.screenshot("prompt-list");
  await row("audit").click();
  await row("create").click();
  await editor.press("Enter");

  await editor.prompt("States");
  await editor.type("on , off,");
  await editor.press("Enter");
  await expect.poll(answers).toEqual({
    prefix: "",
    file: "src/accounts.ts",
    base: "",
    reuse: false,
    members: ["create", "audit"],
    states: ["on", "off"],
  });
});

test("Escape gives up", async () => {
  await openGallery("Simple Kinds");
  await editor.prompt("Prefix");
  await editor.press("Enter");
  await editor.prompt("File");
  await editor.press("Escape");
  await expect.poll(answers).toBe("cancelled");
});

async function enter(description, text) {
  await editor.quickInput.locator(".quick-input-message").filter({ hasText: description }).waitFor();
  await editor.type(text);
  await editor.press("Enter");
}

async function pickFromOverview(label) {
  await row("Use these").waitFor();
  await editor.pick(label);
}

test("repeated values can be added, changed and removed", async () => {
  await openGallery("Repeated");
  await pickFromOverview("Add a value");
  await enter("Choose the targets", "c,d.ts#C");
  await pickFromOverview("a.ts#A");
  await enter("Change the value", "");
  await pickFromOverview("b.ts#B");
  await enter("Change the value", "b.ts#Other");
  await pickFromOverview("Use these");
  await expect.poll(answers).toEqual({ targets: ["b.ts#Other", "c,d.ts#C"] });
});

test("groups show their users, and can be added, regrouped, renamed and removed", async () => {
  async function change(group, action) {
    await pickFromOverview(group);
    await editor.placeholderIs(`What to do with ${group}`);
    await editor.pick(action);
  }
  async function toggle(group, member) {
    await editor.placeholderIs(`The members of ${group}`);
    await row(new RegExp(`^${member}`)).click();
    await editor.screenshot("prompt-group-members");
    await editor.press("Enter");
  }

  await openGallery("Groups");
  await row("Used by NightlyJob, Auditor").waitFor();
  await editor.screenshot("prompt-groups");

  await pickFromOverview("Add a group");
  await enter("The group's name", "Bank");
  await enter("There is a group Bank already.", "auditing");
  await toggle("auditing", "audit");
  await pickFromOverview("Use these");
  await editor.placeholderIs("starts with a capital");

  await change("auditing", "Rename");
  await enter("The group's name", "Auditing");
  await change("Auditing", "Choose members");
  await toggle("Auditing", "update");
  await change("Bank", "Remove");
  await row("In no group: backup").waitFor();
  await pickFromOverview("Use these");
  await expect.poll(answers).toEqual({ groups: ["Customer=create", "Auditing=update,audit"] });
});
