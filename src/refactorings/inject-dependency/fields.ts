import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { printType } from "../../engine/codegen/printing/print-type";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { isBinding, isScopeLookup } from "../../engine/syntax/identifiers";
import { descendants, hasDecorators, isInJavaScript, parenthesized, refuse } from "../../engine/syntax/nodes";
import {
  constructorOf,
  fieldNamed,
  type Initialised,
  storeAt,
} from "../../engine/transforms/constructors/fields";

/** The field that gets the created object as it is: as its initial value, or by an assignment in the constructor. */
export function fieldHolding(
  node: ClassNode,
  site: ts.Node,
): { name: string; declaration?: ts.PropertyDeclaration } | undefined {
  const { parent } = parenthesized(site);
  if (ts.isPropertyDeclaration(parent))
    return ts.isMemberName(parent.name) ? { name: parent.name.text, declaration: parent } : undefined;
  const store = storeAt(parent.parent);
  const declaration = store && fieldNamed(node, store.name);
  return (
    store && {
      name: store.name,
      declaration: declaration && ts.isPropertyDeclaration(declaration) ? declaration : undefined,
    }
  );
}

/** Takes the initial values away from fields, and gives the statements that assign them. `types` overrule their own. */
export function moveInitialValues(
  draft: Draft,
  node: ClassNode,
  fields: readonly Initialised[],
  nested: NestedEdits,
  types = new Map<ts.Node, string>(),
): string[] {
  const owner = constructorOf(node);
  const locals = owner
    ? descendants(owner, ts.isIdentifier)
        .filter(isBinding)
        .map(({ text }) => text)
    : [];
  return fields.map((field) => {
    const { name, type, initializer, questionToken } = field;
    const hidden = descendants(initializer, ts.isIdentifier).find(
      (use) => isScopeLookup(use) && locals.includes(use.text),
    );
    if (hidden || hasDecorators(field) || !ts.isMemberName(name))
      refuse(
        field,
        `\`${name.getText()}\` would have to get its value in the constructor, where ${hidden ? `\`${hidden.text}\` means something else` : "it cannot"}.`,
      );
    const inferred = (): string =>
      type || isInJavaScript(field)
        ? ""
        : printType(draft, draft.project.checker.getTypeAtLocation(field), node);
    const written = types.get(field) ?? inferred();
    const start = ((written ? undefined : type) ?? questionToken ?? name).end;
    draft.splice(field.getSourceFile(), start, initializer.end, written && `: ${written}`);
    return `this.${name.getText()} = ${nested.codeOf(initializer)};`;
  });
}
