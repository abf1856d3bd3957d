// A function that takes over some creations of a class: its signature, its body and its type.
import { ts } from "ts-morph";
import type { TextEdit } from "../api";
import type { InsertionPoint } from "../codegen/edits/destination";
import type { Draft } from "../codegen/edits/draft";
import { listRemoval } from "../codegen/edits/lists";
import { refer } from "../codegen/imports/refer";
import { copyCode } from "../codegen/printing/copy-code";
import { printType, typeParametersOf } from "../codegen/printing/print-type";
import { typeArgumentsTowards, withTypeArguments } from "../codegen/printing/supertypes";
import { forwardedParameters } from "../codegen/signatures/forwarding";
import { type Forwarded, printParameter } from "../codegen/signatures/parameters";
import { type Creation, likeCreations, ownerOf } from "../patterns/creations";
import { nounFor, nounOf } from "../patterns/products/names";
import type { Project } from "../project/project";
import { holdsWord } from "../project/words";
import {
  instanceTypeOf,
  isTypeDeclaration,
  supertypesOf,
  type TypeDeclaration,
} from "../semantics/hierarchy";
import { declarationAt, declaredName } from "../semantics/symbols";
import { needForOwnType } from "../semantics/type-flow";
import { descendants, hasModifier, isInJavaScript, isThis, refuse, unwrap } from "../syntax/nodes";
import { callInPlaceOf } from "./rewrite-sites";

export class Creator {
  /** The creations that it can take over. */
  readonly sites: readonly Creation[];
  readonly typeParameters: string;
  readonly parameters: readonly Forwarded[];
  private readonly typeArguments: string;
  private readonly type: ts.Type;
  /** The position at which every site passes `this`, which a method has itself; otherwise -1. */
  private readonly selfAt: number;

  /** `like` call the same signature as `site`. Where their types differ, a creator of instances is generic. */
  constructor(
    private readonly draft: Draft,
    private readonly owner: ts.Node,
    private readonly site: Creation,
    like: readonly Creation[],
    { isMethod = false } = {},
  ) {
    const { checker } = draft.project;
    const resolved =
      checker.getResolvedSignature(site) ?? refuse(site, "The compiler cannot tell what it takes.");
    const shapeOf = (creation: Creation): string => {
      const signature = checker.getResolvedSignature(creation);
      return signature
        ? checker.signatureToString(signature, undefined, ts.TypeFormatFlags.NoTruncation)
        : "";
    };
    const isFixed = (creation: Creation): boolean =>
      shapeOf(creation) === shapeOf(site) && !mentionsLocalType(creation, owner, shapeOf(creation));
    const generic =
      ts.isNewExpression(site) && !like.every(isFixed)
        ? genericSignatureOf(checker, site, resolved)
        : undefined;
    if (!generic && !isFixed(site))
      refuse(site, "Its type depends on a type that only its own method knows.");
    const declarations = generic?.typeParameters?.flatMap(
      ({ symbol }) => symbol.declarations?.find(ts.isTypeParameterDeclaration) ?? [],
    );
    const generics = typeParametersOf(draft, declarations, owner);
    this.sites = generic ? like : like.filter(isFixed);
    this.type = (generic ?? resolved).getReturnType();
    this.typeParameters = generics.declared;
    this.typeArguments =
      generic || !site.typeArguments
        ? generics.passed
        : `<${site.typeArguments.map((type) => copyCode(draft, type, owner)).join(", ")}>`;

    const all = forwardedParameters(draft, generic ?? resolved, owner, [
      site.expression.getText().split(".")[0] ?? "",
    ]);
    const counts = this.sites.map((creation) =>
      creation.arguments?.some(ts.isSpreadElement) ? all.length : (creation.arguments?.length ?? 0),
    );
    const isUntyped = Math.max(...counts) > all.length && !all.at(-1)?.isRest;
    const rest = printParameter({ name: "args", type: "", isRest: true });
    const taken = isUntyped ? [rest] : all.slice(0, Math.max(...counts));
    const isSelf = ({ arguments: values }: Creation, position: number): boolean =>
      !!values?.[position] && isThis(values[position]) && !values.some(ts.isSpreadElement);
    // A default may name the parameter, and a type parameter may be inferred from it.
    const isNeeded = ({ name, type }: Forwarded): boolean =>
      taken.some(({ defaultValue = "" }) => holdsWord(defaultValue, name)) ||
      !!generic?.typeParameters?.some(({ symbol }) => holdsWord(type, symbol.name));
    const mayDrop = isMethod && !taken.some(({ isRest }) => isRest);
    this.selfAt = taken.findIndex(
      (parameter, position) =>
        mayDrop && !isNeeded(parameter) && this.sites.every((other) => isSelf(other, position)),
    );
    this.parameters = taken.filter((_, position) => position !== this.selfAt);
  }

  /** The creation from the parameters, as it reads at an insertion point. */
  construction(at: InsertionPoint): string {
    const values = this.parameters.map((parameter) => parameter.passed);
    const passed = (this.selfAt < 0 ? values : values.toSpliced(this.selfAt, 0, "this")).join(", ");
    return this.creation(at, at === this.owner ? this.typeArguments : "", passed);
  }

  /** The same in a function that gets its types from the context, and so has no type parameters to name. */
  untypedConstruction(at: InsertionPoint, passed: string): string {
    return this.creation(at, at === this.owner && !this.typeParameters ? this.typeArguments : "", passed);
  }

  private creation(at: InsertionPoint, typeArguments: string, passed: string): string {
    const { draft, site } = this;
    return `${ts.isNewExpression(site) ? "new " : ""}${copyCode(draft, unwrap(site.expression), at)}${typeArguments}(${passed})`;
  }

  /** What it returns: the given interface, or else what the creation gives. */
  returnType(abstraction: TypeDeclaration | undefined): string {
    return productType(this.draft, this.type, abstraction, this.owner);
  }

  /** Turns one of the sites into a call. */
  callAt(site: Creation, callee: string): TextEdit[] {
    const { typeArguments } = site;
    const self = site.arguments?.[this.selfAt];
    const end = typeArguments && site.getSourceFile().text.indexOf(">", typeArguments.end) + 1;
    return [
      ...(ts.isNewExpression(site)
        ? callInPlaceOf(site, callee)
        : [{ start: site.getStart(), end: site.expression.end, text: callee }]),
      ...(end && !this.typeParameters ? [{ start: site.expression.end, end, text: "" }] : []),
      ...(self && site.arguments ? [listRemoval(site.arguments, self)] : []),
    ];
  }
}

/** The type of a created value as code: the given interface with its type arguments, or the type itself. Empty in JavaScript. */
export function productType(
  draft: Draft,
  type: ts.Type,
  abstraction: TypeDeclaration | undefined,
  at: ts.Node,
): string {
  if (isInJavaScript(at)) return "";
  const product = type.symbol?.declarations?.find(ts.isClassLike);
  if (!abstraction || !product) return printType(draft, type, at);
  const given = product.typeParameters
    ? draft.project.checker.getTypeArguments(type as ts.TypeReference)
    : [];
  const bindings = new Map<ts.Node, string>(
    product.typeParameters?.flatMap((parameter, index) =>
      given[index] ? [[parameter, printType(draft, given[index], at)] as const] : [],
    ),
  );
  const typeArguments =
    abstraction.typeParameters && typeArgumentsTowards(draft, product, abstraction, at, bindings);
  return withTypeArguments(refer(draft, abstraction, at, "type"), typeArguments);
}

/** The interface or abstract class of what a `new` constructs, if that is enough for all the given values of it. */
export function abstractionOf(
  project: Project,
  site: Creation,
  values: readonly ts.Node[],
): TypeDeclaration | undefined {
  const product =
    ts.isNewExpression(site) && !isInJavaScript(site) ? declarationAt(project, site.expression) : undefined;
  if (!product || !ts.isClassLike(product)) return undefined;
  const supertypes = supertypesOf(project, product);
  const wanted = project.checker.getContextualType(site)?.getNonNullableType();
  const expected = (wanted?.aliasSymbol ?? wanted?.symbol)?.declarations?.find(isTypeDeclaration);
  const isAbstraction = (type: TypeDeclaration): boolean =>
    !project.isLibrary(type.getSourceFile()) &&
    (!ts.isClassLike(type) || hasModifier(type, ts.SyntaxKind.AbstractKeyword));
  // `Hashable` tells what can be done with a thing, and not what it is.
  const isCapability = (type: TypeDeclaration): boolean =>
    /\p{Ll}{3}[ai]ble$/u.test(declaredName(type)) && !declaredName(product).endsWith(nounOf(type));
  const isUsable =
    expected && expected !== product && (supertypes.includes(expected) || !expected.typeParameters);
  const candidates = [
    ...(isUsable && !project.isLibrary(expected.getSourceFile()) ? [expected] : []),
    ...supertypes
      .filter((type) => isAbstraction(type) && !isCapability(type))
      .sort((a, b) => Number(ts.isClassLike(a)) - Number(ts.isClassLike(b))),
  ];
  return candidates.find((type) =>
    values.every((value) => !needForOwnType(project, value, instanceTypeOf(project, type))),
  );
}

/** As `abstractionOf`, for what a function returns. A base class of which the owner makes many kinds would let it return the wrong one. */
export function resultAbstractionOf(
  project: Project,
  site: Creation,
  values: readonly ts.Node[],
): TypeDeclaration | undefined {
  const found = abstractionOf(project, site, values);
  return found && ts.isClassLike(found) && hasRivals(project, site, found) ? undefined : found;
}

/** Whether the class constructs other kinds of that abstraction too, so that it does not tell what this one is for. */
function hasRivals(project: Project, site: Creation, abstraction: TypeDeclaration): boolean {
  return descendants(ownerOf(site) ?? site, ts.isNewExpression).some(({ expression }) => {
    const other =
      expression.getText() === site.expression.getText() ? undefined : declarationAt(project, expression);
    if (!other || !ts.isClassLike(other)) return false;
    const [kind, wanted] = [instanceTypeOf(project, other), instanceTypeOf(project, abstraction)];
    return ts.isTypeAliasDeclaration(abstraction)
      ? project.checker.isTypeAssignableTo(kind, wanted)
      : supertypesOf(project, other).includes(abstraction);
  });
}

/** Words for what some like creations make: their interface if that tells them apart, then their class. */
export function productNames(project: Project, site: Creation): string[] {
  const abstraction = abstractionOf(project, site, likeCreations(project, site));
  // A class that makes another of its kind, as `clone` does, needs that very class.
  const isOwnKind = declarationAt(project, site.expression) === ownerOf(site);
  const isTelling = abstraction && !isOwnKind && !hasRivals(project, site, abstraction);
  const name = productName(project, site);
  // A container is known by what it holds.
  const [element, another] = /^(List|Queue|Stack|Set|Array|Heap)$/.test(name)
    ? (site.typeArguments ?? [])
    : [];
  const held =
    element && !another && /^\p{Lu}\w{2,}$/u.test(element.getText())
      ? [nounFor(element.getText()) + name]
      : [];
  return [...(isTelling ? [productName(project, site, abstraction)] : held), name];
}

/** A word for what is created, such as `Mailer`. */
export function productName(project: Project, site: Creation, abstraction?: TypeDeclaration): string {
  const { checker } = project;
  const created = checker.getTypeAtLocation(site);
  const type = (checker.getAwaitedType(created) ?? created).getNonNullableType();
  const typeName = ts.isNewExpression(site) ? undefined : (type.aliasSymbol ?? type.symbol)?.name;
  const spelled = /[\p{ID_Continue}$]+$/u
    .exec(unwrap(site.expression).getText())?.[0]
    .replace(/^(create|make|build|new)(?=\p{Lu})/u, "");
  const name = abstraction
    ? declaredName(abstraction)
    : typeName && !/^(__|default$)/.test(typeName)
      ? typeName
      : spelled;
  return nounFor(name ?? "Product");
}

function genericSignatureOf(
  checker: ts.TypeChecker,
  site: Creation,
  resolved: ts.Signature,
): ts.Signature | undefined {
  return checker
    .getTypeAtLocation(site.expression)
    .getConstructSignatures()
    .find(({ declaration, typeParameters }) => typeParameters && declaration === resolved.declaration);
}

function mentionsLocalType(site: ts.Node, owner: ts.Node, text: string): boolean {
  const words = text.split(/[^\p{ID_Continue}$]+/u);
  for (let above = site.parent; above !== owner; above = above.parent) {
    const types = ts.isBlock(above)
      ? above.statements.filter((statement) => isTypeDeclaration(statement))
      : ts.isFunctionLike(above)
        ? (above.typeParameters ?? [])
        : [];
    if (types.some((type) => words.includes(declaredName(type)))) return true;
  }
  return false;
}
