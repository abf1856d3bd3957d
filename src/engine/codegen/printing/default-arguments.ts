// The compiler spells out every type argument, where a programmer leaves out those that are the defaults.
import { ts } from "ts-morph";
import { boundSymbolOf } from "../../syntax/compiler-internals";

/** Shortens the references in a type node that the checker has built. */
export function dropDefaultArguments(checker: ts.TypeChecker, node: ts.Node): void {
  if (ts.isTypeReferenceNode(node) && node.typeArguments) {
    const kept = node.typeArguments.slice(0, lastNeededArgumentOf(checker, node) + 1);
    Object.assign(node, { typeArguments: kept.length > 0 ? ts.factory.createNodeArray(kept) : undefined });
  }
  node.forEachChild((child) => dropDefaultArguments(checker, child));
}

function lastNeededArgumentOf(checker: ts.TypeChecker, reference: ts.TypeReferenceNode): number {
  const { typeName, typeArguments = ts.factory.createNodeArray<ts.TypeNode>() } = reference;
  const symbol = boundSymbolOf(ts.isQualifiedName(typeName) ? typeName.right : typeName);
  const declaration = symbol?.declarations?.find(
    (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
  );
  const parameters = declaration?.typeParameters ?? [];
  const given = new Map(
    parameters.map(({ name }, index) => [checker.getSymbolAtLocation(name), typeArguments[index]]),
  );
  return typeArguments.findLastIndex((argument, index) => {
    const written = parameters[index]?.default;
    const fallback =
      written &&
      checker.typeToTypeNode(
        checker.getTypeFromTypeNode(written),
        undefined,
        ts.NodeBuilderFlags.NoTruncation |
          ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope |
          ts.NodeBuilderFlags.IgnoreErrors,
      );
    return !fallback || !isSameType(fallback, argument, given);
  });
}

/** `given` has the arguments for the type parameters that a default may name. */
function isSameType(
  fallback: ts.Node,
  argument: ts.Node | undefined,
  given: ReadonlyMap<ts.Symbol | undefined, ts.Node | undefined>,
): boolean {
  const named = ts.isTypeReferenceNode(fallback) && boundSymbolOf(fallback.typeName);
  const earlier = named && given.get(named);
  if (earlier) return isSameType(earlier, argument, new Map());
  const [parts, others] = [childrenOf(fallback), argument ? childrenOf(argument) : []];
  return (
    fallback.kind === argument?.kind &&
    boundSymbolOf(fallback) === boundSymbolOf(argument) &&
    (["text", "operator"] as const).every(
      (key) => Reflect.get(fallback, key) === Reflect.get(argument, key),
    ) &&
    parts.length === others.length &&
    parts.every((part, index) => isSameType(part, others[index], given))
  );
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}
