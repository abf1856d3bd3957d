import { ts } from "ts-morph";
import { isScopeLookup } from "../../syntax/identifiers";
import { descendants, walk } from "../../syntax/nodes";

/** The positions of the type parameters that members mention, also through another's constraint or default. */
export function typeParametersUsedBy(
  members: string,
  parameters: readonly ts.TypeParameterDeclaration[] = [],
): number[] {
  if (parameters.length === 0) return [];
  const parsed = ts.createSourceFile(
    "members.ts",
    `interface _ {\n${members}\n}`,
    ts.ScriptTarget.Latest,
    true,
  );
  const used = freeNamesIn(parsed);
  for (const name of used) {
    const parameter = parameters.find((typeParameter) => typeParameter.name.text === name);
    for (const other of parameter ? freeNamesIn(parameter) : []) used.add(other);
  }
  return parameters.flatMap(({ name }, index) => (used.has(name.text) ? index : []));
}

function freeNamesIn(root: ts.Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node) => {
    if (!ts.isIdentifier(node) || !isScopeLookup(node)) return;
    const binder = ts.findAncestor(node, (above) => (above === root ? "quit" : binds(above, node.text)));
    if (!binder) names.add(node.text);
  });
  return names;
}

function binds(node: ts.Node, name: string): boolean {
  const declared = ts.isFunctionLike(node)
    ? (node.typeParameters ?? [])
    : ts.isMappedTypeNode(node)
      ? [node.typeParameter]
      : ts.isConditionalTypeNode(node)
        ? descendants(node.extendsType, ts.isInferTypeNode).map(({ typeParameter }) => typeParameter)
        : [];
  return declared.some((parameter) => parameter.name.text === name);
}

/** `<A, B>`, or nothing. */
export function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(", ")}>` : "";
}
