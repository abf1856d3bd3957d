import { describe, expect, test } from "vitest";
import { type Rule, ruleIds } from "../src/hints/api";
import { runCli } from "./support/cli";
import { compile } from "./support/compile";
import { makeProject } from "./support/project";
import { runProgram } from "./support/run-program";

const loggers = `export interface Logger { log(text: string): string }
export class FileLogger implements Logger { log(text: string) { return "file " + text; } }
export class NetLogger implements Logger { log(text: string) { return "net " + text; } }
`;
const importLoggers = 'import { FileLogger, type Logger, NetLogger } from "./loggers";\n';
const choosing = (
  name: string,
  variable: string,
) => `${importLoggers}export function ${name}(${variable}: string): string {
  let logger: Logger;
  if (${variable} === "file") {
    logger = new FileLogger();
  } else {
    logger = new NetLogger();
  }
  return logger.log("${name}");
}
`;
const methods = (count: number) =>
  Array.from({ length: count }, (_, index) => `  ${index % 2 ? "get" : "set"}Part${index}(): void;\n`).join(
    "",
  );

/** For each rule: a project, and the line of main.ts, or the place, of its first hint. */
const cases: Record<Rule, { files: Record<string, string>; at: string }> = {
  "conditional-construction": {
    at: "main.ts:4",
    files: {
      "loggers.ts": loggers,
      "main.ts": `${choosing("report", "kind")}console.log(report("file"), report("net"));\n`,
    },
  },
  "repeated-construction": {
    at: "audit.ts:4",
    files: {
      "loggers.ts": loggers,
      "audit.ts": choosing("audit", "target"),
      "report.ts": choosing("report", "kind"),
      "main.ts":
        'import { audit } from "./audit";\nimport { report } from "./report";\nconsole.log(audit("file"), report("net"));\n',
    },
  },
  "large-interface": {
    at: "main.ts:1",
    files: { "main.ts": `export interface Machine {\n${methods(12)}}\nconsole.log("ran");\n` },
  },
  "state-branching": {
    at: "main.ts:2",
    files: {
      "main.ts": `export class Door {
  status: "open" | "shut" | "locked" = "open";
  close(): void {
    if (this.status === "open") {
      this.status = "shut";
    } else {
      console.log("already closed");
    }
  }
  lock(): void {
    switch (this.status) {
      case "open":
        throw new Error("close it first");
      case "shut":
        this.status = "locked";
        break;
    }
  }
  knock(): string {
    if (this.status === "open") return "come in";
    if (this.status === "shut") return "wait";
    return "go away";
  }
}
const door = new Door();
door.close();
door.lock();
console.log(door.knock(), door.status);
`,
    },
  },
  "parallel-switches": {
    at: "main.ts:3",
    files: {
      "main.ts": `type Format = "pdf" | "txt" | "csv";
export function width(format: Format): number {
  switch (format) {
    case "pdf": return 80;
    case "txt": return 72;
    case "csv": return 0;
  }
}
export function contentType(format: Format): string {
  switch (format) {
    case "pdf": return "application/pdf";
    case "txt": return "text/plain";
    case "csv": return "text/csv";
  }
}
console.log(width("txt"), contentType("csv"));
`,
    },
  },
  "repeated-tests": {
    at: "main.ts:7",
    files: {
      "main.ts": `interface Ticket { kind: "adult" | "child" | "group"; seats: number }
export function bill(tickets: Ticket[]): string {
  let total = 0;
  let vouchers = 0;
  for (const ticket of tickets) {
    let price = 0;
    switch (ticket.kind) {
      case "adult": price = 12 * ticket.seats; break;
      case "child": price = 5 * ticket.seats; break;
      case "group": price = 20 + 8 * ticket.seats; break;
    }
    if (ticket.kind === "group" && ticket.seats > 9) vouchers++;
    total += price;
  }
  return total + " and " + vouchers;
}
console.log(bill([{ kind: "child", seats: 2 }, { kind: "group", seats: 10 }]));
`,
    },
  },
  "type-code": {
    at: "main.ts:1",
    files: {
      "main.ts": `export class Engine {
  constructor(private readonly fuel: "petrol" | "diesel" | "electric", readonly size: number) {}
  range(): number {
    switch (this.fuel) {
      case "petrol": return this.size * 12;
      case "diesel": return this.size * 16;
      case "electric": return this.size * 5;
    }
  }
  tax(): number {
    return this.fuel === "electric" ? 0 : this.size;
  }
}
console.log(new Engine("diesel", 50).range(), new Engine("electric", 60).tax());
`,
    },
  },
  "value-switch": {
    at: "main.ts:2",
    files: {
      "main.ts": `export function arrow(side: "north" | "east" | "south" | "west"): string {
  switch (side) {
    case "north": return "^";
    case "east": return ">";
    case "south": return "v";
    case "west": return "<";
  }
}
console.log(arrow("south"));
`,
    },
  },
  "long-parameter-list": {
    at: "main.ts:2",
    files: {
      "main.ts": `class Frame {
  constructor(readonly title: string, readonly x: number, readonly y: number, readonly owner?: string, readonly modal = false) {}
}
console.log(new Frame("a", 0, 10), new Frame("b", 5, 5, undefined, true));
`,
    },
  },
  "flag-constructor": {
    at: "main.ts:4",
    files: {
      "main.ts": `export class Point {
  readonly x: number;
  readonly y: number;
  constructor(a: number, b: number, polar: boolean) {
    if (polar) {
      this.x = a * Math.cos(b);
      this.y = a * Math.sin(b);
    } else {
      this.x = a;
      this.y = b;
    }
  }
}
console.log(new Point(1, 0, true), new Point(1, 2, false));
`,
    },
  },
  "two-phase-init": {
    at: "main.ts:8",
    files: {
      "main.ts": `export class Database {
  isReady = false;
  async init(): Promise<void> {
    this.isReady = true;
  }
}
async function main(): Promise<void> {
  const database = new Database();
  await database.init();
  console.log(database.isReady);
}
void main();
`,
    },
  },
  "bypassed-factory": {
    at: "main.ts:2",
    files: {
      "money.ts":
        "export class Money {\n  constructor(readonly cents: number) {}\n}\nexport function createMoney(cents: number): Money {\n  return new Money(cents);\n}\n",
      "main.ts": 'import { Money } from "./money";\nconsole.log(new Money(5).cents);\n',
    },
  },
  "missing-product": {
    at: "loggers.ts:4",
    files: {
      "loggers.ts": `${loggers}export class NullLogger implements Logger { log() { return ""; } }\n`,
      "main.ts": `${importLoggers}export function createLogger(kind: "file" | "net"): Logger {
  switch (kind) {
    case "file":
      return new FileLogger();
    case "net":
      return new NetLogger();
  }
}
console.log(createLogger("net").log("x"));
`,
    },
  },
};

function scan(root: string, ...args: string[]) {
  const { exitCode, stdout, stderr } = runCli(["scan", "--json", ...args], root);
  expect(exitCode, stderr).toBe(0);
  return JSON.parse(stdout).hints;
}

describe.each(ruleIds)("%s", (rule) => {
  const { files, at } = cases[rule];
  const ofRule = (root: string) => scan(root).filter((hint) => hint.rule === rule);

  test("is found, and its fix keeps the program's behaviour and ends the hint", async () => {
    using project = makeProject(files);
    const output = await runProgram(project);
    const [hint] = ofRule(project.root);
    expect(`${hint?.path}:${hint?.line}`).toBe(at);
    expect(runCli(["scan", "--fail-on", rule], project.root).exitCode).toBe(1);
    const fix = runCli([hint.refactoring, hint.target, "--write"], project.root);
    expect(fix.exitCode, fix.stderr).toBe(0);
    expect(compile(project)).toEqual([]);
    expect(await runProgram(project)).toBe(output);
    expect(scan(project.root)).toEqual([]);
  });

  test("is silenced by a comment that names it, and by no other", () => {
    const [path, line] = at.split(":");
    const commented = (name: string) =>
      files[path]
        .split("\n")
        .toSpliced(+line - 1, 0, `// patternsmith-ignore ${name}`)
        .join("\n");
    using project = makeProject({ ...files, [path]: commented(rule) });
    expect(ofRule(project.root).filter((hint) => hint.path === path)).toEqual([]);
    project.write({ [path]: commented("another-rule") });
    expect(ofRule(project.root).filter((hint) => hint.path === path)).toHaveLength(1);
  });

  test("is turned off by the project's settings", () => {
    using project = makeProject({
      ...files,
      ".vscode/settings.json": `{ // ours\n "patternsmith.hints.${rule}": "off", }`,
    });
    expect(ofRule(project.root)).toEqual([]);
  });
});

test("a repeated choice says how often, and where else", () => {
  using project = makeProject(cases["repeated-construction"].files);
  const hints = scan(project.root, "report.ts").filter(({ rule }) => rule === "repeated-construction");
  expect(hints).toMatchObject([
    {
      path: "report.ts",
      message: expect.stringContaining("This choice of Logger is repeated in 2 files"),
      related: [{ path: "audit.ts", line: 4 }],
    },
  ]);
});

test("ordinary code gets no hint", () => {
  using project = makeProject({
    "loggers.ts": loggers,
    "plain.ts": `${importLoggers}export const all: Logger[] = [new FileLogger(), new NetLogger()];
export const pick = (isLocal: boolean): Logger => (isLocal ? new FileLogger() : new NetLogger());
export function fail(code: number): void {
  console.log(code === 1 ? new RangeError("low") : new TypeError("odd"));
  console.log(code === 1 ? new Map() : new WeakMap());
}
export interface Visitor {\n${methods(12).replace(/[gs]et/g, "visit")}}
export interface Fluent {\n${methods(12).replaceAll("void", "this")}}
export interface Hooks {\n${methods(12).replaceAll("()", "?()")}}
export interface Small {\n${methods(11)}}
`,
  });
  expect(scan(project.root)).toEqual([]);
  expect(runCli("scan --fail-on large-interface,state-branching", project.root).exitCode).toBe(0);
  project.write({ ".vscode/settings.json": '{ "patternsmith.largeInterfaceMethods": 11 }' });
  expect(scan(project.root)).toMatchObject([{ rule: "large-interface" }]);
});

test.each([
  ["scan nowhere", "There is no file or folder nowhere."],
  ["scan --fail-on large-interfaces", "large-interface"],
])("%s is a wrong call", (line, message) => {
  using project = makeProject({ "a.ts": "export {};\n" });
  expect(runCli(line, project.root)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
});

test("a scan drops a flag whose fix would rewrite no call", () => {
  const angle = `export class Angle {
  readonly radians: number;
  constructor(value: number, inDegrees: boolean) {
    if (inDegrees) this.radians = (value * Math.PI) / 180;
    else this.radians = value;
  }
}
`;
  using project = makeProject({ "main.ts": angle });
  expect(scan(project.root)).toEqual([]);
  project.write({ "main.ts": `${angle}console.log(new Angle(90, true));\n` });
  expect(scan(project.root)).toMatchObject([{ rule: "flag-constructor" }]);
});

test("a large interface that its own file wraps gets no hint", () => {
  const wrapper = `export abstract class Wrapper implements Machine {
  constructor(readonly inner: Machine) {}
${methods(12).replace(/^\s*(?=\w)/gm, "abstract ")}}
`;
  using project = makeProject({ "main.ts": `export interface Machine {\n${methods(12)}}\n${wrapper}` });
  expect(scan(project.root)).toEqual([]);
});

test("a scan drops a hint whose fix would more than triple the code", () => {
  const door = cases["state-branching"].files["main.ts"];
  const more = [..."abcdefghijklmnop"].map((letter) => `"stuck-${letter}" | `).join("");
  using project = makeProject({ "main.ts": door.replace('"shut" | ', `"shut" | ${more}`) });
  expect(scan(project.root)).toEqual([]);
  expect(runCli(["state", "main.ts#Door"], project.root).stderr).toMatch(
    /The new code takes about \d+ lines/,
  );
});

const checking = (isFilter: boolean) => `type Check = { kind: "min" | "max"; value: number };
export function failures(checks: Check[], size: number, log: string[]): void {
  for (const check of checks) {
    if (check.kind === "min") {
      if (size < check.value) log.push("small");
      log.push("checked from below");
    } else if (check.kind === "max") {
      if (size > check.value) log.push("large");
      log.push("checked from above");
    }
  }
}
export function lowest(checks: Check[], log: string[]): void {
  for (const check of checks) {
    ${isFilter ? "" : 'log.push("next");'}
    if (check.kind === "min") log.push("at least " + check.value);
  }
}
export function highest(checks: Check[], log: string[]): void {
  for (const check of checks) {
    ${isFilter ? "" : 'log.push("next");'}
    if (check.kind === "max") log.push("at most " + check.value);
  }
}
`;
const parsing = (isIdentity: boolean) => `export function sideOf(text: string): string {
  switch (text) {
${["north", "east", "south", "west"].map((side) => `    case "${side}": return "${isIdentity ? side : side[0]}";`).join("\n")}
    default: throw new Error(text);
  }
}
`;

test.each([
  ["a loop that only picks the elements of one kind", checking, "repeated-tests"],
  ["a switch that gives back its own labels", parsing, "value-switch"],
])("there is no hint for %s", (_, program, rule) => {
  using project = makeProject({ "main.ts": program(false) });
  expect(scan(project.root).map((hint) => hint.rule)).toEqual([rule]);
  project.write({ "main.ts": program(true) });
  expect(scan(project.root)).toEqual([]);
});
