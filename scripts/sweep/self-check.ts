import { randomUUID } from "node:crypto";
import path from "node:path";
import { writeFile } from "./cache";
import type { SweptFormatter } from "./formatters";
import { writeTsconfig } from "./install";
import { Judge } from "./judge/judge";
import { newFindings } from "./lint";
import type { SweptPackage } from "./packages";
import { strayFactoryEdits } from "./stray-edits";
import { leftToFormat } from "./style";

const sources = {
  "src/index.ts": `export { origin } from "./shape";\nexport { Circle } from "./circle";\n`,
  "src/shape.ts": `export class Shape {}\n// The centre.\nexport const origin = new Shape();\n`,
  "src/circle.ts": `import { Shape } from "./shape";\nexport class Circle extends Shape {}\n`,
};

interface Trial {
  readonly file: keyof typeof sources;
  readonly replace: readonly [string, string];
  /** Absent for the change that must pass. */
  readonly fault?: RegExp;
}

const trials: Readonly<Record<string, Trial>> = {
  "a sound change": { file: "src/shape.ts", replace: ["new Shape()", "new Shape"] },
  "a type error": { file: "src/shape.ts", replace: ["new Shape()", "new Shape(1)"], fault: /TS2554/ },
  "a load-order break": {
    file: "src/shape.ts",
    replace: ["export class", `import "./circle";\nexport class`],
    fault: /^Does not load.*Class extends value undefined/s,
  },
  "a lost export": {
    file: "src/index.ts",
    replace: ["export { Circle", "export type { Circle"],
    fault: /^Lost the export Circle/,
  },
  "a stray edit": { file: "src/shape.ts", replace: ["centre", "center"], fault: /^Stray edit at .*:2/ },
};

/** Throws unless the sweep passes a sound change and catches each kind of fault. */
export function selfCheck(dir: string): void {
  const tiny: SweptPackage = {
    id: "self-check",
    // Never the same twice, so that no verdict comes from the cache.
    spec: randomUUID(),
    dependencies: [],
    compilerOptions: { outDir: "lib", module: "node16", lib: ["es5"], types: [] },
    entryPoints: ["index.js"],
  };
  for (const [file, text] of Object.entries(sources)) writeFile(path.join(dir, file), text);
  writeFile(path.join(dir, "package.json"), "{}");
  writeTsconfig(tiny, dir);

  const judge = new Judge(tiny, dir);
  for (const [name, { file, replace, fault }] of Object.entries(trials)) {
    const changes = [{ path: file, before: sources[file], after: sources[file].replace(...replace) }];
    const faults = [
      ...judge.faultsOf(changes),
      ...strayFactoryEdits(changes, { file: "src/shape.ts", name: "Shape" }),
    ];
    const asExpected = fault ? faults.some((text) => fault.test(text)) : faults.length === 0;
    if (!asExpected) throw new Error(`The sweep misjudged ${name}: ${faults.join("\n") || "found no fault"}`);
  }
}

/** Throws unless the formatter and the linter pass a sound change and object to a sloppy one. */
export function selfCheckOfStyle(dir: string, formatter: SweptFormatter | undefined, lint: boolean): void {
  const sloppy = { path: "src/a.ts", before: "", after: "export  const all: Array<any> = [];\n" };
  const sound = { ...sloppy, after: "// Nothing yet.\n" };
  if (formatter && (leftToFormat(formatter, dir, [sound]) || !leftToFormat(formatter, dir, [sloppy])))
    throw new Error(`The sweep misjudged what ${formatter.id} has to format`);
  if (lint && (newFindings([sound]).length > 0 || newFindings([sloppy]).length !== 2))
    throw new Error("The sweep misjudged the linter's findings");
}
