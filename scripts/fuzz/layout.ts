// Lays modules out in files, and gives each file the imports and helpers that it names.
import type { Files } from "../../test/support/case-file";
import { fileHelpers, sharedHelpers } from "./pool/helpers";

export interface Layout {
  /** Modules that share the file of the one ahead of them. */
  readonly joined: readonly string[];
  /** How the module `users` imports classes. */
  readonly imports: "named" | "renamed" | "namespace" | "barrel";
  /** The first statement of a module's file. */
  readonly atLoad: Readonly<Record<string, string>>;
}

const declaration =
  /(export )?(?:abstract |async )?\s*\b(class|function\*?|const|let|interface|type|enum) (\w+)/;

/** The text of each file, by its name without an extension. */
export function layOut(modules: Files, { joined, imports, atLoad }: Layout): Files {
  const files: Files = {};
  let current = "";
  for (const [name, code] of Object.entries(modules)) {
    if (!current || !joined.includes(name)) current = name;
    files[current] = `${files[current] ?? ""}\n\n${code}`;
  }
  for (const [index, [name, code]] of Object.entries(files).entries()) {
    files[name] = `${atLoad[name] ?? ""}\n${helpersFor(code, fileHelpers(index + 2))}\n${code}`;
  }
  const helpers = helpersFor(Object.values(files).join(), sharedHelpers);
  const all = { ...(helpers && { helpers }), ...files };
  const exported = Object.entries(all).flatMap(([file, code]) => exportsOf(file, code));
  const linked = Object.entries(all).map(([file, code]) => [
    file,
    withImports(file, code, exported, file === "users" ? imports : "named"),
  ]);
  const behindBarrel = new Set(exported.map(({ file }) => file).filter((file) => file !== "users"));
  if (imports === "barrel" && "users" in files)
    linked.push(["index", [...behindBarrel].map((file) => `export * from "./${file}";`).join("")]);
  return Object.fromEntries(linked);
}

interface Export {
  readonly file: string;
  readonly name: string;
  readonly keyword: string;
}

export function exportsOf(file: string, code: string): Export[] {
  return [...code.matchAll(new RegExp(declaration, "g"))].flatMap(
    ([, isExported, keyword = "", name = ""]) => (isExported ? [{ file, name, keyword }] : []),
  );
}

function usesOf(name: string): RegExp {
  return new RegExp(`(?<![\\w"]|[^.]\\.)${name}\\b`, "g");
}

/** The declarations that the code names, and those that they name. */
function helpersFor(code: string, helpers: string): string {
  const declarations = helpers.trim().split("\n\n");
  let needed: string[] = [];
  for (let count = -1; count < needed.length;) {
    count = needed.length;
    const text = [code, ...needed].join("\n");
    needed = declarations.filter((helper) => usesOf(declaration.exec(helper)?.[3] ?? "").test(text));
  }
  return needed.join("\n\n");
}

function withImports(
  file: string,
  code: string,
  exported: readonly Export[],
  style: Layout["imports"],
): string {
  const specifiers = new Map<string, string[]>();
  const namespaces = new Set<string>();
  for (const { file: origin, name, keyword } of exported) {
    if (origin === file || !usesOf(name).test(code)) continue;
    const form = keyword === "class" || style === "barrel" ? style : "named";
    if (form === "namespace") {
      code = code.replace(usesOf(name), `${origin}Module.${name}`);
      namespaces.add(`import * as ${origin}Module from "./${origin}";`);
      continue;
    }
    if (form === "renamed") code = code.replace(usesOf(name), `Imported${name}`);
    const from = form === "barrel" ? "index" : origin;
    const modifier = keyword === "interface" || keyword === "type" ? "type " : "";
    specifiers.set(from, [
      ...(specifiers.get(from) ?? []),
      modifier + name + (form === "renamed" ? ` as Imported${name}` : ""),
    ]);
  }
  const named = [...specifiers].map(([from, names]) => `import { ${names} } from "./${from}";`);
  return `${[...named, ...namespaces].join("\n")}\n\n${code}`;
}
