import { expect, test } from "vitest";
import { runCli } from "../support/cli";
import { examplesFolder } from "../support/examples";
import { makeProject } from "../support/project";

function diagramOf(line: string, files?: Record<string, string>) {
  using project = files && makeProject(files);
  const { exitCode, stdout, stderr } = runCli(`${line} --diagram`, project?.root ?? examplesFolder);
  expect(exitCode, stderr).toBe(0);
  return stdout;
}

const shapes = {
  "shape.ts": "export interface Shape {\n  area(): number;\n}\n",
  "kinds.ts": `import type { Shape as Figure } from "./shape";
export class Dot implements Figure {
  area(): number { return 0; }
}
export class Unit implements Figure {
  area(): number { return 1; }
}
export class Unrelated {}
`,
  "main.ts": 'import { Dot } from "./kinds";\nconsole.log(new Dot().area());\n',
};

test("the class diagram tells new, changed and untouched apart, and follows a renaming import", () => {
  const diagram = diagramOf("keyed-factory shape.ts#Shape", shapes);
  expect(diagram).toMatch(/^classDiagram\n/);
  expect(diagram).toMatch(/class ShapeFactory \{\s+<<new class>>\s+\+create\(kind\) Shape\$\s+\}/);
  expect(diagram).toMatch(/\["main.ts"\] \{\s+<<changed file>>/);
  expect(diagram).toMatch(/class Shape \{\s+<<interface>>/);
  expect(diagram).toContain("Dot ..|> Shape");
  expect(diagram).toContain("ShapeFactory ..> Unit : creates");
  expect(diagram).not.toContain("Unrelated");
});

test("with --json it is a field, and with --write the files change too", () => {
  using project = makeProject(shapes);
  const { stdout } = runCli("keyed-factory shape.ts#Shape --diagram --json --write", project.root);
  expect(JSON.parse(stdout)).toMatchObject({
    status: "applied",
    diagram: diagramOf("keyed-factory shape.ts#Shape", shapes),
  });
  expect(project.snapshot()["main.ts"]).toContain("ShapeFactory.create");
});

test("a removed function is drawn, and a crowd of clients is counted", () => {
  const users = Array.from({ length: 30 }, (_, index) => [
    `use${index}.ts`,
    `import { make } from "./a";\nexport function use${index}() {\n  return make();\n}\n`,
  ]);
  const diagram = diagramOf("inline-factory a.ts#make", {
    "a.ts": "export class A {}\nexport function make(): A {\n  return new A();\n}\n",
    ...Object.fromEntries(users),
  });
  expect(diagram).toMatch(/class make \{\s+<<removed function>>/);
  expect(diagram).toContain("use0 ..> A : creates");
  expect(diagram).toContain('note "26 more changed, not drawn"');
});

test("transitions are found under guards, in `?:`, through a helper, and from any state", () => {
  const diagram = diagramOf("state job.ts#Job", {
    "job.ts": `type Status = "new" | "on <b>air</b>" | "done" | "lost";
export class Job {
  status: Status;
  constructor() { this.status = "new"; }
  start(): void {
    if (this.status !== "new") return;
    this.enter("on <b>air</b>");
  }
  finish(ok: boolean): void {
    switch (this.status) {
      case "on <b>air</b>": this.status = ok ? "done" : "lost";
    }
  }
  reset(): void { this.status = "new"; }
  restore(saved: Status): void {
    if (this.status === "lost") this.status = saved;
  }
  private enter(next: Status): void { this.status = next; }
}
`,
  });
  expect(diagram.split("\n").map((line) => line.trim())).toEqual([
    "stateDiagram-v2",
    "new",
    'state "on #60;b#62;air#60;#47;b#62;" as n_1',
    "done",
    "lost",
    'state "any state" as any_state',
    'state "a computed state" as computed_state',
    "[*] --> new",
    "new --> n_1 : start",
    "n_1 --> done : finish",
    "n_1 --> lost : finish",
    "any_state --> new : reset",
    "lost --> computed_state : restore",
    "",
  ]);
});

test("a scaffold in a file that does not exist yet has its states", () => {
  expect(diagramOf("state lamp.ts --states lit,dark --events toggle", shapes)).toBe(
    "stateDiagram-v2\n  lit\n  dark\n  [*] --> lit\n",
  );
});

test("a platform that lacks a service has a hole", () => {
  const diagram = diagramOf("service-factory a.ts#Mail --products Mail,Disk", {
    "a.ts": `export interface Mail { send(): void }
export interface Disk { save(): void }
export class CloudMail implements Mail { send(): void {} }
export class CloudDisk implements Disk { save(): void {} }
export class LocalMail implements Mail { send(): void {} }
`,
  });
  expect(diagram).toMatch(/\["Cloud"\]\s+c0_0\["CloudMail"\]\s+c0_1\["CloudDisk"\]\s+end/);
  expect(diagram).toMatch(/\["Local"\]\s+c1_0\["LocalMail"\]\s+c1_1\["no Disk"\]\s+end/);
});

test("split-interface shows who uses which part", () => {
  const diagram = diagramOf(
    "split-interface split-interface/account-service.ts#AccountService --group Audit=audit",
  );
  expect(diagram).toMatch(/\["Audit"\]\s+m4\["audit"\]\s+end/);
  expect(diagram).toMatch(/\["countFindings"\]\)\s+c\d --> m4\n/);
});
