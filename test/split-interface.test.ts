import { describe, expect, test } from "vitest";
import { parseAlone } from "../src/engine/session/offers";
import { Session } from "../src/engine/session/session";
import { splitInterface, splittableMethodsOf } from "../src/refactorings/split-interface";
import { makeProject } from "./support/project";

describe("the methods that a split would accept", () => {
  test.each([
    ["interface A { a(): void; a(b: 1): void; c: () => void; d: number; (): void }", ["a", "c"]],
    ["type A = Base & { a(): void; b?(): void }", ["a", "b"]],
    ["interface A { a(): this; b(): this['a'] }", ["a"]],
    ["type A = { a(): void } | { b(): void }", []],
    ["class A { a() {} }", []],
  ])("%s", (source, methods) => {
    expect(parseAlone("/a.ts", source).statements.flatMap(splittableMethodsOf)).toEqual(methods);
  });
});

test("the prompt proposes groups and says who uses each member", () => {
  using project = makeProject({
    "bank.ts": `
      export interface Bank { open(): void; close(): void; backup(): void; audit(): void; ping(): void }
      export class Desk {
        constructor(private readonly bank: Bank) {}
        serve() { this.bank.open(); this.bank.close(); }
      }
      export const auditJob = (bank: Bank) => { bank.audit(); save(bank); };
      function save(bank: Bank) { bank.backup(); }`,
  });
  const request = {
    file: `${project.root}/bank.ts`,
    position: { name: "Bank" },
    options: {},
    cwd: project.root,
  };

  expect(new Session().nextPrompt(splitInterface, request, [])).toMatchObject({
    kind: "groups",
    suggested: ["DeskBank=open,close", "AuditBank=backup,audit"],
    choices: [
      { value: "open", users: ["Desk"], detail: "Used by Desk" },
      { value: "close", users: ["Desk"], detail: "Used by Desk" },
      { value: "backup", users: ["auditJob", "save"], detail: "Used by auditJob, save" },
      { value: "audit", users: ["auditJob"], detail: "Used by auditJob" },
      { value: "ping", detail: undefined },
    ],
  });
});
