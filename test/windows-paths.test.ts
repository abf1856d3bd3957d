import { describe, expect, test } from "vitest";
import type { Request } from "../src/engine/api";
import { absolute, ancestors, join, relative } from "../src/engine/project/paths";
import { RealPaths } from "../src/engine/project/real-paths";
import { Session } from "../src/engine/session/session";
import { refactorings } from "../src/refactorings";
import { MemoryDisk, type Node } from "./support/memory-disk";
import { configWith, point, twoPackages, useOf } from "./support/packages";

/** As the editor hands paths over: in the case that the user opened them in. */
const slashed = (...parts: string[]) => parts.join("/").replaceAll("\\", "/");

function diskWith(root: string, files: Record<string, Node>, ignoresCase = true) {
  const entries = Object.entries(files).map(([path, node]) => [`${root}/${path}`, node]);
  return new MemoryDisk(Object.fromEntries(entries), ignoresCase);
}

function plan(disk: MemoryDisk, id: string, cwd: string, file: string, rest: Partial<Request> = {}) {
  const request = { cwd: slashed(cwd), file: slashed(cwd, file), position: { name: "Point" }, options: {} };
  const refactoring = refactorings.find((candidate) => candidate.id === id)!;
  const { files } = new Session(disk).plan(refactoring, { ...request, ...rest });
  return Object.fromEntries(files.map(({ path, after }) => [path, after]));
}

test.each([
  ["c:\\Work\\a.ts", "C:/Work/a.ts"],
  ["\\\\?\\c:\\Work\\a.ts", "C:/Work/a.ts"],
  ["\\\\Server\\Share\\Work\\..\\A.ts", "//server/share/A.ts"],
  ["\\\\?\\UNC\\server\\share\\a.ts", "//server/share/a.ts"],
  ["\\\\wsl$\\Ubuntu\\home\\a.ts", "//wsl$/ubuntu/home/a.ts"],
])("%s is spelled %s", (given, spelled) => {
  expect(absolute(given)).toBe(spelled);
});

test("a drive and a share are where paths end", () => {
  expect(ancestors("C:/a/b")).toEqual(["C:/a/b", "C:/a", "C:/"]);
  expect(ancestors("//server/share/a")).toEqual(["//server/share/a", "//server/share/"]);
  expect(join("//server/share/a", "../b.ts")).toBe("//server/share/b.ts");
  expect(relative("C:/a", "D:/b.ts")).toBe("D:/b.ts");
});

test("whether case matters is the file system's to say", () => {
  const files = { "Src/Point.ts": "" };
  const [lenient, strict] = [true, false].map((flag) => new RealPaths(diskWith("C:/Shop", files, flag)));
  expect(lenient.ignoresCase("C:/Shop")).toBe(true);
  expect(lenient.of("c:/shop/src/point.ts")).toBe("C:/Shop/Src/Point.ts");
  expect(lenient.of("c:/shop/src/New.ts")).toBe("C:/Shop/Src/New.ts");
  expect(strict.ignoresCase("C:/Shop")).toBe(false);
  expect(strict.of("c:/Shop/Src/point.ts")).toBe("C:/Shop/Src/point.ts");
});

describe.each([
  ["C:/Work/Shop", "c:\\work\\shop", true],
  ["C:/Shop", "c:/SHOP", true],
  ["//server/share/Shop", "\\\\SERVER\\Share\\shop", true],
  ["//wsl$/ubuntu/home/me/Shop", "\\\\wsl$\\Ubuntu\\home\\me\\Shop", false],
  ["/Volumes/Work/Shop", "/volumes/work/shop", true],
])("a workspace at %s, opened as %s", (root, opened, ignoresCase) => {
  const junction = { "node_modules/@shop/core": { link: `${opened}/packages/core` } };
  const disk = diskWith(root, { ...twoPackages, ...junction }, ignoresCase);
  const target = "packages/core/src/point.ts";

  test("has its sites found in every package, and in unsaved text", () => {
    const buffers = { [slashed(opened, "packages/app/src/use.ts")]: `// typed\n${useOf("@shop/core")}` };
    const files = plan(disk, "static-factory", opened, target, { buffers, folders: [slashed(opened)] });
    expect(Object.keys(files)).toHaveLength(3);
    expect(files[`${root}/${target}`]).toContain("private constructor");
    expect(files[`${root}/packages/app/src/use.ts`]).toMatch(/^\/\/ typed.*Point\.create\(0\)/s);
  });

  test("gets a new file that its neighbours import", () => {
    const options = { file: "packages/core/src/made/Points.ts" };
    const files = plan(disk, "factory-class", opened, target, { options });
    expect(files[`${root}/packages/core/src/made/Points.ts`]).toContain('from "../point"');
    expect(files[`${root}/packages/core/src/near.ts`]).toContain('from "./made/Points"');
  });
});

describe("an import, an include and an ignore rule in another case", () => {
  const files = {
    "tsconfig.json": configWith({ include: ["src", "SRC"] }, { forceConsistentCasingInFileNames: false }),
    ".gitignore": "SCRATCH.ts\n",
    "src/point.ts": point,
    "src/use.ts": useOf("./Point"),
    "src/scratch.ts": useOf("./point"),
  };
  const changed = (ignoresCase: boolean, more = {}) =>
    Object.keys(
      plan(diskWith("C:/a", { ...files, ...more }, ignoresCase), "static-factory", "C:/a", "src/point.ts"),
    ).sort();

  test("mean the same file where the disk ignores case", () => {
    expect(changed(true)).toEqual(["C:/a/src/point.ts", "C:/a/src/use.ts"]);
  });

  test("mean another where it does not", () => {
    expect(changed(false, { "src/Point.ts": point })).toEqual(["C:/a/src/point.ts", "C:/a/src/scratch.ts"]);
  });
});
