import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { root } from "../scripts/paths";
import { offeredRefactorings, parseAlone } from "../src/engine/session/offers";
import { hintSettings } from "../src/hints/api";
import { hintsInFile } from "../src/hints/file-rules";
import { refactorings } from "../src/refactorings";
import { choicesIn, choicesWithin } from "../src/refactorings/conditional-to-factory/choice";

const saved = [
  "state/car.ts",
  "strategy/report.ts",
  "conditional-to-factory/report.ts",
  "named-constructors/point.ts",
]
  .map((path) => readFileSync(`${root}/examples/${path}`, "utf8"))
  .join("\n");
const settings = hintSettings(() => undefined);

function seen(text: string, offset: number) {
  const offers = offeredRefactorings(refactorings, "/a.ts", text, offset).map(({ id }) => id);
  return { offers, hints: hintsInFile(parseAlone("/a.ts", text), settings) };
}

test("after any edit, hints and offers are those of the same text read afresh", () => {
  expect(seen(saved, 0).hints).toHaveLength(4);
  const edits = fc.record({
    at: fc.nat(saved.length - 10),
    removed: fc.nat(8),
    typed: fc.constantFrom("", "\n", "x", "{", "}", "(", '"', "// ", "if (", "new "),
    cursor: fc.nat(saved.length - 20),
  });
  fc.assert(
    fc.property(edits, ({ at, removed, typed, cursor }) => {
      const text = saved.slice(0, at) + typed + saved.slice(at + removed);
      parseAlone("/other.ts", "");
      seen(saved, cursor);
      const updated = seen(text, cursor);
      parseAlone("/other.ts", "");
      expect(updated).toEqual(seen(text, cursor));
    }),
    { seed: 3, numRuns: 200 },
  );
});

test("a search near the cursor finds the choice that a search of the whole file finds there", () => {
  const earlyReturns = `if (ready) start();
function pick(kind: string) {
  if (kind === "") log();
  if (kind === "a") return new A();
  if (kind === "b") return new B();
  return new C();
}
const other = fast ? new A() : new B();
`;
  const file = parseAlone("/choices.ts", earlyReturns + saved);
  expect(choicesIn(file).map(({ nodes }) => nodes.length)).toEqual([3, 1, 1]);
  for (let offset = 0; offset < file.text.length; offset += 3) {
    const spansAt = (choices: ReturnType<typeof choicesIn>) =>
      choices
        .map(({ nodes }) => ({ start: nodes[0].getStart(), end: nodes.at(-1)!.end }))
        .filter(({ start, end }) => start <= offset && offset <= end);
    expect(spansAt(choicesWithin(file, { file, start: offset, end: offset }))).toEqual(
      spansAt(choicesIn(file)),
    );
  }
});
