import { ts } from "ts-morph";

/** The type with `undefined` among its alternatives, in parentheses where `|` would bind to a part of it. */
export function orUndefined(type: string): string {
  const [alias] = ts.createSourceFile("type.ts", `type T = ${type}`, ts.ScriptTarget.Latest).statements;
  const node = alias && ts.isTypeAliasDeclaration(alias) ? alias.type : undefined;
  if (node && admitsUndefined(node)) return type;
  const isLoose = !node || ts.isFunctionOrConstructorTypeNode(node) || ts.isConditionalTypeNode(node);
  return isLoose ? `(${type}) | undefined` : `${type} | undefined`;
}

function admitsUndefined(node: ts.TypeNode): boolean {
  const { AnyKeyword, UnknownKeyword, UndefinedKeyword } = ts.SyntaxKind;
  return ts.isUnionTypeNode(node)
    ? node.types.some(admitsUndefined)
    : [AnyKeyword, UnknownKeyword, UndefinedKeyword].includes(node.kind);
}

/** A printed type without the `undefined` that being optional has added to it. */
export function withoutUndefined(type: string): string {
  return type.replace(/ \| undefined$/, "").replace(/^\((.*=>[^()]*)\)$/, "$1");
}
