import fs from "node:fs";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { runCli } from "../support/cli";
import { defaultCompilerOptions, makeProject } from "../support/project";
import { git } from "./support/git";
import { money, shop } from "./support/shop";

const utf8 = (text) => Buffer.from(text);
const crlf = (text) => text.replaceAll("\n", "\r\n");

/** Each way to save a text, such that saving the clean result gives exactly the bytes to expect. */
const forms = {
  "a BOM": (text) => utf8(`\ufeff${text}`),
  CRLF: (text) => utf8(crlf(text)),
  "mixed line ends": (text) => utf8(text.replace(/(café\.|250|cents\);)\n$|café\.\n/, (end) => crlf(end))),
  "UTF-16 LE": (text) => iconv.encode(crlf(text), "utf16le", { addBOM: true }),
  "UTF-16 BE": (text) => iconv.encode(text, "utf16be", { addBOM: true }),
  "UTF-16 without a BOM": (text) => iconv.encode(text, "utf16le"),
  "Windows-1252": (text) => iconv.encode(text, "windows-1252"),
  "bytes that Windows-1252 leaves undefined": (text) =>
    Buffer.concat([Buffer.from("// \x81\x9d\n", "latin1"), iconv.encode(text, "windows-1252")]),
  tabs: (text) => utf8(text.replace(/^( {2})+/gm, (spaces) => "\t".repeat(spaces.length / 2))),
  "no final newline": (text) => utf8(text.trimEnd()),
  "astral characters": (text) => utf8(text.replace("€", "💶").replace("const naïve", "/* 🧾 */ const naïve")),
};

const mapValues = (files, convert) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, convert(text)]));

function applied(files, args) {
  using project = makeProject(files);
  expect(runCli([...args, "--write"], project.root)).toMatchObject({ exitCode: 0 });
  return Object.fromEntries(project.files().map((file) => [file, fs.readFileSync(project.path(file))]));
}

describe.each(["static-factory", "factory-class"])("%s", (refactoring) => {
  const args = [refactoring, money];

  test.each(Object.entries(forms))(
    "gives the clean file's result with %s, written or as a diff",
    (_, save) => {
      const clean = applied(shop, args);
      const saved = mapValues(shop, save);
      const written = applied(saved, args);
      expect(Object.keys(written)).toEqual(Object.keys(clean));
      for (const file of Object.keys(shop)) {
        expect(written[file].toString("latin1")).toBe(save(String(clean[file])).toString("latin1"));
      }

      using project = makeProject(saved);
      git(["apply"], project.root, runCli(args, project.root).stdoutBytes);
      expect(project.snapshot()).toEqual(mapValues(written, (bytes) => bytes.toString("latin1")));
    },
  );

  test.each(["my app/[id] (v2)", "größe/日本語", "c#/{a,b}"])("works in the folder %s", (folder) => {
    const clean = applied(shop, args);
    const moved = Object.fromEntries(Object.entries(shop).map(([path, text]) => [`${folder}/${path}`, text]));
    const written = applied(moved, [refactoring, `${folder}/${money}`]);
    for (const file of Object.keys(clean).filter((path) => path.startsWith("src/"))) {
      expect(String(written[`${folder}/${file}`])).toBe(String(clean[file]));
    }
  });

  test("works on a class with a non-ASCII name", () => {
    const files = mapValues(shop, (text) => text.replaceAll("Money", "Währung"));
    const written = applied(files, [refactoring, "src/money.ts#Währung"]);
    expect(String(written["src/main.ts"])).toMatch(/= Währung(Factory)?\.create\(250\)/);
  });
});

test("a new file takes the line ends and indentation of the class's file", () => {
  const files = mapValues(shop, (text) => crlf(String(forms.tabs(text))));
  const created = String(applied(files, ["factory-class", money, "--file", "src/mint.ts"])["src/mint.ts"]);
  expect(created).toMatch(/\r\n\tstatic create/);
  expect(created).not.toMatch(/[^\r]\n|^ {2}/m);
});

test("a name that the file's encoding cannot hold is refused", () => {
  using project = makeProject(mapValues(shop, forms["Windows-1252"]));
  const before = project.snapshot();
  expect(runCli(`static-factory ${money} --name 作る --write`, project.root)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^src\/\w+\.ts:\d+: .*windows-1252/),
  });
  expect(project.snapshot()).toEqual(before);
});

describe("a tsconfig", () => {
  // The site is found only if `paths` is read.
  const aliased = { ...shop, "src/main.ts": shop["src/main.ts"].replace("./money", "@/money") };
  const tsconfig = JSON.stringify(
    { compilerOptions: { ...defaultCompilerOptions, paths: { "@/*": ["./src/*"] } } },
    null,
    2,
  );
  const annotated = `// Für alle\n${tsconfig.replace(/\n( *[\]}])/g, ", /* more */\n$1")}`;

  test.each(["a BOM", "CRLF", "UTF-16 LE", "Windows-1252"])(
    "with comments, trailing commas and %s is read",
    (form) => {
      const written = applied({ ...aliased, "tsconfig.json": forms[form](annotated) }, [
        "static-factory",
        money,
      ]);
      expect(String(written["src/main.ts"])).toContain("Money.create(250)");
    },
  );

  test("that is cut short is named by file and line", () => {
    using project = makeProject({
      ...aliased,
      "tsconfig.json": '{\n  "compilerOptions": {\n    "strict": tr',
    });
    expect(runCli(`static-factory ${money}`, project.root)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/^tsconfig\.json:3: /),
    });
  });
});

describe("half-typed code", () => {
  test.each([
    ["in another file", "src/draft.ts", "export function draft( {\n  const x = \n"],
    [
      "in a file that only mentions the class",
      "src/draft.ts",
      'import { Money } from "./money";\nlet m: Money = ;\nif (\n',
    ],
    ["below a site", "src/main.ts", `${shop["src/main.ts"]}price().\n`],
  ])("%s does not block a refactoring", (_, file, text) => {
    const written = applied({ ...shop, [file]: text }, ["static-factory", money]);
    expect(String(written["src/main.ts"])).toContain("Money.create(250)");
    expect(String(written[file])).toBe(text.replace("new Money(", "Money.create("));
  });

  test("in the class itself is named by file and line", () => {
    using project = makeProject({
      ...shop,
      "src/money.ts": shop["src/money.ts"].replace("cents: number", "cents: "),
    });
    expect(runCli(`static-factory ${money}`, project.root)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/^src\/money\.ts:3: .*syntax/i),
    });
  });
});
