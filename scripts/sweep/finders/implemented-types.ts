import ts from "typescript";
import { descendants } from "../syntax";
import { targetAt, type Target } from "../target";

type Declaration = ts.ClassDeclaration | ts.InterfaceDeclaration;

export interface ImplementedType {
  readonly declaration: Declaration;
  readonly name: string;
  /** The classes that are not abstract and extend or implement it, at any depth. */
  readonly implementations: readonly ts.ClassDeclaration[];
}

/** Interfaces and classes with at least two implementations, matched by name. */
export function implementedTypes(sources: readonly ts.SourceFile[]): ImplementedType[] {
  const isDeclaration = (node: ts.Node): node is Declaration =>
    ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);
  const all = sources.flatMap((source) => descendants(source, isDeclaration));
  const supertypesOf = ({ heritageClauses }: Declaration): string[] =>
    (heritageClauses ?? []).flatMap(({ types }) => types.map(({ expression }) => expression.getText()));
  const subtypes = new Map<string, Declaration[]>();
  for (const declaration of all)
    for (const name of supertypesOf(declaration))
      subtypes.set(name, [...(subtypes.get(name) ?? []), declaration]);
  return all.flatMap((declaration): ImplementedType | [] => {
    const family = new Set([declaration]);
    for (const { name } of family)
      for (const subtype of subtypes.get(name?.text ?? "") ?? []) family.add(subtype);
    const implementations = [...family]
      .slice(1)
      .filter(ts.isClassDeclaration)
      .filter((other) => !(ts.getCombinedModifierFlags(other) & ts.ModifierFlags.Abstract));
    return declaration.name && implementations.length > 1
      ? { declaration, name: declaration.name.text, implementations }
      : [];
  });
}

export function targetOf({ declaration, name }: ImplementedType): Target {
  return targetAt(declaration.name ?? declaration, name);
}

/** The types of which two implementations start with the same words as two of an unrelated type. */
export function typesWithFamilies(sources: readonly ts.SourceFile[]): Target[] {
  const types = implementedTypes(sources);
  const firstWordsOf = ({ implementations }: ImplementedType): Set<string | undefined> =>
    new Set(implementations.map(({ name }) => /^.\p{Ll}*/u.exec(name?.text ?? "")?.[0]));
  const areSiblings = (a: ImplementedType, b: ImplementedType): boolean =>
    !a.implementations.some((implementation) => b.implementations.includes(implementation)) &&
    [...firstWordsOf(a)].filter((word) => firstWordsOf(b).has(word)).length > 1;
  return types.filter((type) => types.some((other) => areSiblings(type, other))).map(targetOf);
}
