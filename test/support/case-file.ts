// The format of test/fixtures/<folder>/<case>.txt; see docs/testing.md.

export type Files = Record<string, string>;

export interface Step {
  /** As written after the `$`. */
  readonly line: string;
  readonly args: string[];
  exitCode: number;
}

export interface Case {
  description: string;
  readonly steps: Step[];
  /** The project before the first step, without the `after` file. */
  readonly files: Files;
  /** Added once the steps have run, to exercise the new code. */
  after?: { readonly path: string; readonly text: string };
  readonly compilerOptions: Record<string, unknown>;
  /** Symbolic links, from their path to what they point at. */
  readonly links: Files;
  cwd: string;
  hasErrors: boolean;
  hasTsconfig: boolean;
  /** The hand-written part, up to the marker. */
  readonly input: string;
  readonly expected: string;
}

const expectedMarker = "==== expected ====\n";
const exitCodeOfDirective: Record<string, number> = { refused: 1, "wrong-call": 2 };

export function parseCase(text: string): Case {
  const [input = "", expected = ""] = text.split(new RegExp(`^${expectedMarker}`, "m"));
  const { head, files } = parseSections(input);
  const parsed: Case = {
    description: "",
    steps: [],
    files,
    compilerOptions: {},
    links: {},
    cwd: ".",
    hasErrors: false,
    hasTsconfig: true,
    input,
    expected,
  };
  readHead(head, parsed);
  const afterPath = Object.keys(files).find((path) => /(^|\/)after\.[cm]?[jt]sx?$/.test(path));
  if (afterPath) {
    parsed.after = { path: afterPath, text: files[afterPath] ?? "" };
    delete files[afterPath];
  }
  return parsed;
}

/** Blank lines before the next `-- path --` only set the sections apart. */
export function parseSections(text: string): { head: string; files: Files } {
  const [head = "", ...parts] = text.split(/^-- (.+) --$\n?/m);
  const files: Files = {};
  for (let index = 0; index < parts.length; index += 2) {
    const [path = "", content = ""] = parts.slice(index, index + 2);
    if (path in files) throw new Error(`The case has two sections named ${path}.`);
    files[path] = content.replace(/\n+$/, "\n");
  }
  return { head, files };
}

export function formatSections(files: Files): string {
  return Object.entries(files)
    .map(([path, text]) => `-- ${path} --\n${text}${text.endsWith("\n") ? "" : "\n"}`)
    .join("");
}

export function withExpected({ input }: Case, expected: string): string {
  return `${input.trimEnd()}\n\n${expectedMarker}${expected}`;
}

function readHead(head: string, parsed: Case): void {
  let exitCode = 0;
  for (const line of head.split("\n")) {
    const [, directive, operand = ""] = /^! (\S+) *(.*)$/.exec(line) ?? [];
    if (line.startsWith("$ ")) {
      parsed.steps.push({ line: line.slice(2), args: splitArguments(line.slice(2)), exitCode });
      exitCode = 0;
    } else if (directive === undefined) parsed.description += `${line}\n`;
    else if (directive in exitCodeOfDirective) exitCode = exitCodeOfDirective[directive] ?? 0;
    else applyDirective(directive, operand, parsed);
  }
  const last = parsed.steps.at(-1);
  if (!last) throw new Error("The case has no `$ <arguments>` line.");
  last.exitCode ||= exitCode;
  parsed.description = parsed.description.trim();
}

function applyDirective(directive: string, operand: string, parsed: Case): void {
  const [link = "", destination] = operand.split(" -> ");
  if (directive === "has-errors") parsed.hasErrors = true;
  else if (directive === "no-tsconfig") parsed.hasTsconfig = false;
  else if (directive === "options") Object.assign(parsed.compilerOptions, JSON.parse(operand));
  else if (directive === "cwd") parsed.cwd = operand;
  else if (directive === "link" && destination) parsed.links[link] = destination;
  else throw new Error(`Unknown directive: ! ${directive} ${operand}`);
}

/** Words, as a shell splits them: single and double quotes group, and nothing is expanded. */
export function splitArguments(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  const args = words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  return args[0] === "patternsmith" ? args.slice(1) : args;
}
