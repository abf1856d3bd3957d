import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import {
  type ClassNode,
  implementationsOf,
  instanceTypeOf,
  isConcrete,
  isTypeDeclaration,
  supertypesOf,
  type TypeDeclaration,
} from "../../engine/semantics/hierarchy";
import { inSourceOrder } from "../../engine/semantics/references";
import { hasModifier } from "../../engine/syntax/nodes";

/** What a family's factory has for one product: a method, or a key of `getService`. */
export interface Slot {
  readonly name: string;
  readonly type: TypeDeclaration;
  /** Absent for a service. */
  readonly signature?: ts.Signature;
}

export interface FamilyFactory {
  /** The interface or base class of the families' factories. */
  readonly contract: TypeDeclaration;
  readonly slots: readonly Slot[];
  /** The existing families' factories: classes or object literals, in source order. */
  readonly models: readonly ts.Node[];
}

/** The abstract and service factories that make the type's kind of product, or that the type itself is part of. */
export function familyFactoriesFor(project: Project, target: TypeDeclaration): FamilyFactory[] {
  const types = [target, ...supertypesOf(project, target)].filter((type) => project.isEditable(type));
  const makers = types
    .flatMap((type) => implementationsOf(project, type))
    .flatMap((product) => usesOf(project, product).sites)
    .flatMap(
      (site) =>
        ts.findAncestor(
          site,
          (above) =>
            ts.isClassLike(above) || (ts.isObjectLiteralExpression(above) && !isPassedToSuper(above)),
        ) ?? [],
    );
  const models = new Map<TypeDeclaration, ts.Node[]>(
    types.map((type) => [type, implementationsOf(project, type)]),
  );
  for (const maker of new Set(makers)) {
    const expected = ts.isObjectLiteralExpression(maker)
      ? project.checker.getContextualType(maker)?.symbol?.declarations
      : undefined;
    for (const contract of ts.isClassLike(maker)
      ? supertypesOf(project, maker)
      : (expected?.filter(isTypeDeclaration) ?? []))
      models.set(contract, [...new Set([...(models.get(contract) ?? []), maker])]);
  }
  return [...models].flatMap(([contract, implementers]): FamilyFactory | [] => {
    const slots = project.isEditable(contract) && implementers.length > 0 ? slotsOf(project, contract) : [];
    const isRelated = types.includes(contract)
      ? slots.length > 1
      : slots.some(({ type }) => types.includes(type));
    return isRelated ? { contract, slots, models: implementers.sort(inSourceOrder) } : [];
  });
}

/** The classes that a family's factory constructs. */
export function productsOf(project: Project, { slots }: FamilyFactory, model: ts.Node): ClassNode[] {
  return slots
    .flatMap(({ type }) => implementationsOf(project, type))
    .filter((product) =>
      usesOf(project, product).sites.some((site) => ts.findAncestor(site, (above) => above === model)),
    );
}

function isPassedToSuper({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.SuperKeyword;
}

/** Empty unless all that a family's factory has to provide is a way to make each product. */
function slotsOf(project: Project, contract: TypeDeclaration): Slot[] {
  const { checker } = project;
  const declarationOf = (type: ts.Type): TypeDeclaration | undefined =>
    (type.aliasSymbol ?? (type.symbol as ts.Symbol | undefined))?.declarations
      ?.filter(isTypeDeclaration)
      .find(
        (declaration) =>
          project.isEditable(declaration) &&
          (!isConcrete(declaration) || implementationsOf(project, declaration).length > 0),
      );
  const type = instanceTypeOf(project, contract);
  const getter = type.getProperty("getService")?.valueDeclaration;
  const result = getter && ts.isMethodDeclaration(getter) ? getter.type : undefined;
  const isServices = !!result && ts.isIndexedAccessTypeNode(result) && ts.isClassLike(contract);
  const members = isServices
    ? checker.getTypeFromTypeNode(result.objectType).getProperties()
    : type
        .getProperties()
        .filter(
          ({ valueDeclaration: declaration }) =>
            declaration &&
            (!ts.isClassLike(declaration.parent) || hasModifier(declaration, ts.SyntaxKind.AbstractKeyword)),
        );
  const slots = members.flatMap((member): Slot | [] => {
    const [signature] = isServices ? [] : checker.getTypeOfSymbol(member).getCallSignatures();
    const product = isServices
      ? declarationOf(checker.getTypeOfSymbol(member))
      : signature && declarationOf(signature.getReturnType());
    return product && product !== contract ? { name: member.name, type: product, signature } : [];
  });
  return slots.length === members.length && (slots.length > 1 || isServices) ? slots : [];
}
