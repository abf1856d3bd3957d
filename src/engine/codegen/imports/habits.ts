import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { usageOf } from "../../semantics/import-usage";
import { bindingsOf, type Import } from "../../syntax/imports";
import { isInJavaScript } from "../../syntax/nodes";
import { type InsertionPoint, isJavaScriptAt, modelFileOf } from "../edits/destination";
import { nearestFiles } from "../templates/style";

/** `import { type A }`, `import type { A }`, `import { A }`, or no example either way. */
export type TypeImportHabit = "inline" | "separate" | "plain" | "unknown";

const filesAsked = 12;

export function typeImportHabitAt(project: Project, at: InsertionPoint): TypeImportHabit {
  if (isJavaScriptAt(at)) return "plain";
  const model = modelFileOf(at);
  return project.rememberFor("type import habit", model, () => {
    const options = project.optionsOf(model.fileName);
    const files = [model, ...nearestFiles(project, model.fileName, filesAsked)];
    const habit =
      files.map((file) => habitIn(file, options)).find((typeImportHabit) => typeImportHabit !== "unknown") ??
      "unknown";
    return requiresMarks(options) && habit !== "inline" ? "separate" : habit;
  });
}

/** Whether the statement names only types, and does not mark them. One more belongs in it, whatever the habit. */
export function importsTypesPlainly(project: Project, { statement, bindings }: Import): boolean {
  const file = statement.getSourceFile();
  const options = project.optionsOf(file.fileName);
  return (
    !requiresMarks(options) &&
    bindings.length > 0 &&
    bindings.every(({ local, isTypeOnly }) => !isTypeOnly && usageOf(file, local.text, options) === "type")
  );
}

/** A runtime that only strips types keeps every import that is not marked. */
function requiresMarks(options: ts.CompilerOptions): boolean {
  return !!(
    options.verbatimModuleSyntax ||
    options.erasableSyntaxOnly ||
    options.allowImportingTsExtensions ||
    (options.isolatedModules && options.emitDecoratorMetadata)
  );
}

function habitIn(file: ts.SourceFile, options: ts.CompilerOptions): TypeImportHabit {
  if (isInJavaScript(file)) return "unknown";
  const bindings = bindingsOf(file);
  if (bindings.some(({ local: { parent } }) => ts.isImportSpecifier(parent) && parent.isTypeOnly))
    return "inline";
  if (bindings.some(({ isTypeOnly }) => isTypeOnly)) return "separate";
  return bindings.some(({ local }) => usageOf(file, local.text, options) === "type") ? "plain" : "unknown";
}
