import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { moduleSyntaxOf } from "../../semantics/module-syntax";
import { listed } from "../../syntax/names";
import { statementOf } from "../../syntax/nodes";
import { addCommonJsExports } from "../edits/declarations";
import type { Draft, FileEdit } from "../edits/draft";
import type { ExportToAdd } from "../edits/import-requests";
import { insertAfter } from "../edits/statements";
import { literalAt, terminated } from "./import-edits";
import { positionAmong } from "./import-order";
import { specifierFor } from "./specifiers";

/** The exports and re-exports that the new imports rely on. */
export function addExports(
  draft: Draft,
  exportsToAdd: readonly ExportToAdd[],
): { edits: FileEdit[]; notes: string[] } {
  const known = draft.edits.length;
  const symbols = [
    ...new Set(
      exportsToAdd.flatMap((exportToAdd) => (exportToAdd.kind === "export" ? exportToAdd.symbol : [])),
    ),
  ];
  const notes = [...exportEdits(draft, symbols)];
  const done = new Set<string>();
  for (const exportToAdd of exportsToAdd) {
    if (exportToAdd.kind !== "re-export") continue;
    const note = `${draft.project.shown(exportToAdd.gateway.fileName)} now exports \`${exportToAdd.name}\`, as other code imports from there.`;
    if (!done.has(note)) addReExport(draft, exportToAdd);
    done.add(note);
  }
  return { edits: draft.edits.splice(known), notes: [...notes, ...done] };
}

function exportEdits(draft: Draft, symbols: readonly ts.Symbol[]): string[] {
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
    for (const statement of [...statements].filter((other) => other.getSourceFile() === file)) {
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
  { gateway, from, name, isType }: Extract<ExportToAdd, { kind: "re-export" }>,
): void {
  const specifier = specifierFor(draft.project, gateway, from);
  const anchor = gateway.statements.findLast(ts.isExportDeclaration) ?? gateway.statements.at(-1);
  if (!specifier || !anchor)
    throw new Refusal(`${draft.project.shown(gateway.fileName)} has no way to export \`${name}\`.`);
  const names = draft.styleAt(gateway).spacedBraces ? `{ ${name} }` : `{${name}}`;
  const code = terminated(
    draft,
    gateway,
    `export ${isType ? "type " : ""}${names} from ${literalAt(draft, gateway, specifier)}`,
  );
  const others = gateway.statements.filter(ts.isExportDeclaration).flatMap((statement) => {
    const module = statement.moduleSpecifier;
    const isReExport = module !== undefined && ts.isStringLiteral(module);
    return isReExport
      ? { statement, specifier: module.text, name: module.text, isType: statement.isTypeOnly }
      : [];
  });
  const maySort = isType || !draft.constraints.unsortedImports.has(gateway.fileName);
  const position = maySort ? positionAmong(others, { specifier, name: specifier, isType }) : undefined;
  const neighbour = position?.neighbour.statement ?? anchor;
  const isBefore = position?.side === "before";
  if (!isType && (isBefore || neighbour !== anchor)) draft.sortedImports.push(gateway.fileName);
  if (isBefore) draft.insert(gateway, neighbour.getStart(), `${code}\n`);
  else insertAfter(draft, neighbour, code);
}
