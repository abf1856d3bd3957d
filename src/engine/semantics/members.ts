import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isDerivedReadonly } from "../syntax/compiler-internals";
import { nameText } from "../syntax/nodes";
import { accessibilityOf } from "./access";
import { instanceTypeOf, type TypeDeclaration } from "./hierarchy";

/** A property, method or accessor of a type's instances, own or inherited. */
export interface Member {
  /** What the user calls it: `save`, or `[Symbol.iterator]`. */
  readonly key: string;
  readonly symbol: ts.Symbol;
  /** Empty for a member that a mapped type makes up. */
  readonly declarations: readonly ts.Declaration[];
  readonly isPublic: boolean;
  readonly isOptional: boolean;
  readonly isMethod: boolean;
  readonly canRead: boolean;
  readonly canWrite: boolean;
}

/** Own members first, in source order. In their types `this` stays `this`. */
export function membersOf(project: Project, owner: TypeDeclaration): Member[] {
  return project.rememberFor("members", owner, () => {
    const { checker } = project;
    const declared = instanceTypeOf(project, owner);
    const thisType = ts.isTypeAliasDeclaration(owner) ? undefined : (declared as ts.InterfaceType).thisType;
    return checker.getPropertiesOfType(checker.getApparentType(thisType ?? declared)).map(memberOf);
  });
}

export function keyOf(symbol: ts.Symbol): string {
  const declaration = symbol.declarations?.[0];
  return (symbol.name.startsWith("__@") && declaration && declaredKeyOf(declaration)) || symbol.name;
}

/** The key by syntax alone. Call, construct and index signatures have none. */
export function declaredKeyOf(declaration: ts.Node): string | undefined {
  const { name } = declaration as ts.NamedDeclaration;
  return nameText(declaration) ?? (name && ts.isComputedPropertyName(name) ? name.getText() : undefined);
}

function memberOf(symbol: ts.Symbol): Member {
  const declarations = symbol.declarations ?? [];
  const [first] = declarations;
  const isAccessor = declarations.some(ts.isAccessor);
  return {
    key: keyOf(symbol),
    symbol,
    declarations,
    isPublic: !first || accessibilityOf(first) === "public",
    isOptional: (symbol.flags & ts.SymbolFlags.Optional) !== 0,
    isMethod: !!first && (ts.isMethodDeclaration(first) || ts.isMethodSignature(first)),
    canRead: !isAccessor || declarations.some(ts.isGetAccessor),
    canWrite: !isReadonly(symbol),
  };
}

export function isReadonly(symbol: ts.Symbol): boolean {
  const derived = isDerivedReadonly(symbol);
  if (derived !== undefined) return derived;
  const declarations = symbol.declarations ?? [];
  return declarations.some(ts.isAccessor)
    ? !declarations.some(ts.isSetAccessor)
    : declarations.some(
        (declaration) => ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly,
      );
}
