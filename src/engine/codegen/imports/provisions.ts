import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { moduleSyntaxOf } from "../../semantics/module-syntax";
import { listed } from "../../syntax/names";
import { statementOf } from "../../syntax/nodes";
import { addCommonJsExports } from "../edits/declarations";
import type { Draft, FileEdit } from "../edits/draft";
import type { Provision } from "../edits/import-requests";
import { insertAfter } from "../edits/statements";
import { literalAt, terminated } from "./import-edits";
import { specifierFor } from "./specifiers";

/** The exports and re-exports that the new imports rely on. */
export function provide(
  draft: Draft,
  provisions: readonly Provision[],
): { edits: FileEdit[]; notes: string[] } {
  const known = draft.edits.length;
  const symbols = [
    ...new Set(provisions.flatMap((provision) => (provision.kind === "export" ? provision.symbol : []))),
  ];
  const notes = [...addExports(draft, symbols)];
  const done = new Set<string>();
  for (const provision of provisions) {
    if (provision.kind !== "re-export") continue;
    const note = `${draft.project.shown(provision.gateway.fileName)} now exports \`${provision.name}\`, as other code imports from there.`;
    if (!done.has(note)) addReExport(draft, provision);
    done.add(note);
  }
  return { edits: draft.edits.splice(known), notes: [...notes, ...done] };
}

function addExports(draft: Draft, symbols: readonly ts.Symbol[]): string[] {
  const statements = new Set(symbols.flatMap(({ declarations = [] }) => declarations.map(statementOf)));
  for (const file of new Set([...statements].map((statement) => statement.getSourceFile()))) {
    if (moduleSyntaxOf(draft.project, file) === "commonjs") {
      addCommonJsExports(
        draft,
        file,
        symbols
          .filter(({ declarations }) => declarations?.[0]?.getSourceFile() === file)
          .map(({ name }) => name),
      );
      continue;
    }
    for (const statement of [...statements].filter((own) => own.getSourceFile() === file)) {
      const decorator = ts.canHaveDecorators(statement) ? ts.getDecorators(statement)?.at(-1) : undefined;
      draft.insert(
        file,
        decorator ? decorator.end + file.text.slice(decorator.end).search(/\S/) : statement.getStart(),
        "export ",
      );
    }
  }
  const names = symbols.map(({ name }) => name);
  return names.length === 0
    ? []
    : [`${listed(names)} ${names.length === 1 ? "is" : "are"} now exported, for the new code to use.`];
}

function addReExport(
  draft: Draft,
  { gateway, from, name, isType }: Extract<Provision, { kind: "re-export" }>,
): void {
  const specifier = specifierFor(draft.project, gateway, from);
  const anchor = gateway.statements.findLast(ts.isExportDeclaration) ?? gateway.statements.at(-1);
  if (!specifier || !anchor)
    throw new Refusal(`${draft.project.shown(gateway.fileName)} has no way to export \`${name}\`.`);
  const names = draft.styleAt(gateway).spacedBraces ? `{ ${name} }` : `{${name}}`;
  insertAfter(
    draft,
    anchor,
    terminated(
      draft,
      gateway,
      `export ${isType ? "type " : ""}${names} from ${literalAt(draft, gateway, specifier)}`,
    ),
  );
}
