import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { usesOf } from "../../semantics/class-uses";
import {
  type ClassNode,
  implementationsOf,
  instanceTypeOf,
  isConcrete,
  isTypeDeclaration,
  supertypesOf,
  type TypeDeclaration,
} from "../../semantics/hierarchy";
import { inSourceOrder } from "../../semantics/references";
import { subjectName } from "../../semantics/symbols";
import { hasModifier } from "../../syntax/nodes";

/** What a family's factory has for one product: a method, or a key of `getService`. */
export interface ProductAccessor {
  readonly name: string;
  readonly type: TypeDeclaration;
  /** Absent for a service. */
  readonly signature?: ts.Signature;
}

export interface FamilyFactory {
  readonly kind: "family";
  readonly name: string;
  /** The interface or base class of the families' factories. */
  readonly holder: TypeDeclaration;
  readonly accessors: readonly ProductAccessor[];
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
    const accessors =
      project.isEditable(contract) && implementers.length > 0 ? accessorsOf(project, contract) : [];
    const isRelated = types.includes(contract)
      ? accessors.length > 1
      : accessors.some(({ type }) => types.includes(type));
    return isRelated
      ? {
          kind: "family",
          name: subjectName(contract),
          holder: contract,
          accessors,
          models: implementers.sort(inSourceOrder),
        }
      : [];
  });
}

/** The classes that a family's factory constructs. */
export function productsOf(project: Project, { accessors }: FamilyFactory, model: ts.Node): ClassNode[] {
  return accessors
    .flatMap(({ type }) => implementationsOf(project, type))
    .filter((product) =>
      usesOf(project, product).sites.some((site) => ts.findAncestor(site, (above) => above === model)),
    );
}

function isPassedToSuper({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.SuperKeyword;
}

/** Empty unless all that a family's factory has to provide is a way to make each product. */
function accessorsOf(project: Project, contract: TypeDeclaration): ProductAccessor[] {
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
  const accessors = members.flatMap((member): ProductAccessor | [] => {
    const [signature] = isServices ? [] : checker.getTypeOfSymbol(member).getCallSignatures();
    const product = isServices
      ? declarationOf(checker.getTypeOfSymbol(member))
      : signature && declarationOf(signature.getReturnType());
    return product && product !== contract ? { name: member.name, type: product, signature } : [];
  });
  return accessors.length === members.length && (accessors.length > 1 || isServices) ? accessors : [];
}
