import { ts } from "ts-morph";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { MemberCode, type SignatureCode } from "../../engine/codegen/signatures/member-code";
import type { Project } from "../../engine/project/project";
import type { Member } from "../../engine/semantics/members";
import { unboundUsesOf } from "../../engine/semantics/observers";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { accepts } from "../../engine/semantics/signatures";
import { isErased } from "../../engine/syntax/identifiers";
import { freeName, isMemberName, stringLiteral } from "../../engine/syntax/names";
import { descendants, hasModifier, isWritten } from "../../engine/syntax/nodes";
import { orUndefined } from "../../engine/syntax/type-text";
import type { Decorated } from "./base";
import { isChainable } from "./chaining";

/** The decorator as its members need to know it. */
export interface Wrapper {
  readonly target: Decorated;
  readonly destination: Destination;
  /** The interface with its type arguments. */
  readonly type: string;
  /** The field that holds the implementation. */
  readonly inner: string;
  readonly rewrap: string;
  /** Whether existing clients get the decorator, through a factory. */
  readonly wrapsResults: boolean;
  /** The members of the class that it has to extend, if there is one. */
  readonly inherited: readonly Member[];
}

export interface Method {
  readonly overloads: readonly string[];
  readonly signature: string;
  readonly body: string;
  /** The same as one expression, for templates that put `return` before it themselves. */
  readonly result: string;
}

export interface Property {
  readonly name: string;
  readonly type: string;
  /** Empty if it cannot be read. */
  readonly value: string;
  readonly writeType: string;
  /** What the setter assigns to; empty if there is none. */
  readonly slot: string;
}

export interface Forwarded {
  /** `override `, or empty. */
  readonly modifier: string;
  readonly method?: Method;
  readonly property?: Property;
  /** A member that accessors cannot declare: it must not include `undefined`, or the base has it in another form. */
  readonly defined?: Property & { readonly key: string; readonly declaration: string };
  /** `.save`, for a method that is used without its object. */
  readonly bound?: string;
  /** Set for an optional method that no code adds or replaces later, so that it can be taken over once. */
  readonly settled?: { readonly key: string; readonly access: string; readonly declaration: string };
}

export function forwarded(draft: Draft, wrapper: Wrapper, member: Member): Forwarded {
  const { project } = draft;
  const code = new MemberCode(draft, wrapper.target, member, wrapper.destination);
  const name = code.name();
  const access = isMemberName(name) ? `.${name}` : name.startsWith("[") ? name : `[${name}]`;
  const key = isMemberName(name) ? stringLiteral(name) : access.slice(1, -1);
  const isMethod = member.isMethod || actsAsMethod(project, member);
  const overridden = wrapper.inherited.find((other) => other.key === member.key);
  const modifier = overridden ? "override " : "";
  let signatures: SignatureCode[] = [];
  let type = "";
  const refusal = draft.tentatively(() => {
    signatures = isMethod ? code.signatures() : [];
    type = isMethod ? functionTypeOf(signatures) : code.type();
  });
  // The compiler may not take the copy of a mapped constraint for the same type.
  const mapped = member.declarations
    .flatMap((node) => descendants(node, ts.isMappedTypeNode))
    .find((node) => ts.findAncestor(node, ts.isTypeParameterDeclaration));
  const unnameable = !!refusal || (!!mapped && !mayTryBetterForm(draft, mapped));
  if (unnameable) type = `${wrapper.type}[${name.startsWith("[") ? `typeof ${key}` : key}]`;
  else if (isMethod && !member.isOptional && (overridden?.isMethod ?? true)) {
    const isDetached =
      !member.isMethod ||
      isStandalone(signatures) ||
      member.declarations.some((node) => project.isEditable(node) && unboundUsesOf(project, node).length > 0);
    return {
      modifier,
      method: methodOf(project, wrapper, member, { name, access }, signatures),
      bound: isDetached ? access : undefined,
    };
  }

  const source = receiverFor(wrapper, type) + access;
  const needsReceiver = isMethod && !isStandalone(signatures);
  const property = {
    name,
    type,
    value: !member.canRead
      ? ""
      : needsReceiver
        ? `${source}${member.isOptional ? "?" : ""}.bind(this.${wrapper.inner})`
        : source,
    writeType: (!unnameable && code.writeType()) || type,
    slot: member.canWrite && !isMethod ? source : "",
  };
  const isExact = project.optionsOf(wrapper.target.getSourceFile().fileName).exactOptionalPropertyTypes;
  const mustOmitUndefined = member.isOptional && isExact && !unnameable && orUndefined(type) !== type;
  const takesAccessors = (node: ts.Node): boolean =>
    ts.isAccessor(node) ||
    (ts.isPropertyDeclaration(node) && hasModifier(node, ts.SyntaxKind.AbstractKeyword));
  const declaration =
    overridden && overridden.declarations[0] === member.declarations[0]
      ? ""
      : `${property.slot ? "" : "readonly "}${name}${member.isOptional ? "?" : ""}: ${type}`;
  const isSettled =
    needsReceiver &&
    member.isOptional &&
    !name.startsWith("[") &&
    !source.startsWith("(") &&
    !mentionsOf(project, member).some((use) => isWritten(qualified(use)));
  const settled = isSettled ? { key, access, declaration } : undefined;
  if (overridden ? !overridden.declarations.some(takesAccessors) : mustOmitUndefined)
    return { modifier, defined: { ...property, key, declaration }, settled };
  if (!member.isOptional || unnameable) return { modifier, property };
  return {
    modifier,
    property: { ...property, type: orUndefined(type), writeType: orUndefined(property.writeType) },
    settled,
  };
}

function methodOf(
  project: Project,
  wrapper: Wrapper,
  member: Member,
  { name, access }: { name: string; access: string },
  signatures: readonly SignatureCode[],
): Method {
  const headOf = ({ typeParameters, ownParameters, returnType }: SignatureCode): string =>
    `${name}${typeParameters}(${ownParameters}): ${returnType}`;
  const widest = signatures[widestOverloadOf(project, member)];
  // A library's overloads, such as one for each event, only refine the last one for those who use the library's type.
  const isRefinement = ({ declaration, returnType }: SignatureCode): boolean =>
    !!declaration && project.isLibrary(declaration.getSourceFile()) && returnType === widest?.returnType;
  const overloads =
    signatures.length > 1 && !signatures.every(isRefinement)
      ? signatures.map((signature) => lintDirectiveOf(wrapper, signature) + headOf(signature))
      : [];
  const returnsOnly = (type: string): boolean => signatures.every(({ returnType }) => returnType === type);
  const inner = `this.${wrapper.inner}`;

  const statementsFor = (call: string): string[] => {
    const isFluent = returnsOnly("this") || returnsOnly("Promise<this>");
    const keepsObject = isFluent && isChainable(project, wrapper.target, member, wrapper.wrapsResults);
    if (returnsOnly("this"))
      return keepsObject ? [`${call};`, "return this;"] : [`return this.${wrapper.rewrap}(${call});`];
    if (isFluent && widest)
      return [
        `return ${call}.then(${keepsObject ? "() => this" : `(result) => this.${wrapper.rewrap}(result)`});`,
      ];
    const isResultUsed = (): boolean =>
      mentionsOf(project, member).some(
        (use) => !ts.isExpressionStatement(qualified(use).parent.parent) && qualified(use) !== use,
      );
    return returnsOnly("void") && !(wrapper.wrapsResults && isResultUsed())
      ? [`${call};`]
      : [`return ${call};`];
  };
  const expressionFor = (call: string): string =>
    statementsFor(call)
      .map((statement) => statement.replace(/^return |;$/g, ""))
      .join(", ");

  if (widest && (!widest.receiver || ["void", wrapper.type].includes(widest.receiver))) {
    const { typeParameters, ownParameters, returnType, typeArguments } = widest;
    // The decorator is a fit argument where the implementation asks for its own kind.
    const types = `${typeParameters}(${ownParameters.replace(/(?<=^[\w$]+\??|, [\w$]+\??): this(?=, [^()]*$|$)/g, "")})${returnType.replace(/^this$|^Promise<this>$/, "")}`;
    const isInferred = typeArguments
      .slice(1, -1)
      .split(", ")
      .every((typeName) => `${ownParameters},`.includes(`: ${typeName},`));
    const call = `${receiverFor(wrapper, types)}${access}${isInferred ? "" : typeArguments}(${widest.arguments})`;
    return {
      overloads,
      signature: headOf(widest),
      body: statementsFor(call).join("\n"),
      result: expressionFor(call),
    };
  }

  // No overload takes what all of them together allow. A method is assignable to a wider one, so this needs no cast.
  const result = returnsOnly("void") ? "void" : returnsOnly("this") && !widest ? "this" : "unknown";
  const signature = widest ? headOf(widest) : `${name}(...args: unknown[]): ${result}`;
  const loose = widest
    ? signature
    : `${name}(...args: unknown[]): ${result === "this" ? wrapper.type : result}`;
  const passed = widest?.arguments ?? "...args";
  const local = freeName([wrapper.inner, "receiver"], (preferred) => passed.split(/\W+/).includes(preferred));
  return {
    overloads,
    signature,
    body: [`const ${local}: { ${loose} } = ${inner};`, ...statementsFor(`${local}${access}(${passed})`)].join(
      "\n",
    ),
    result: expressionFor(`Reflect.apply(${inner}${access}, ${inner}, [${passed}])`),
  };
}

/** What excuses an overload in the interface has to excuse its copy. */
function lintDirectiveOf({ inherited }: Wrapper, { declaration }: SignatureCode): string {
  const above = declaration?.getFullText().slice(0, declaration.getLeadingTriviaWidth()) ?? "";
  const isExcused = inherited.length === 0 && /eslint-disable-next-line .*unified-signatures/.test(above);
  return isExcused ? "// eslint-disable-next-line @typescript-eslint/unified-signatures\n" : "";
}

/** The position of the overload that can stand for all the others, or -1. */
function widestOverloadOf(project: Project, { symbol }: Member): number {
  const { checker } = project;
  const overloads = checker.getTypeOfSymbol(symbol).getNonNullableType().getCallSignatures();
  const takesAnyRest = ({ parameters }: ts.Signature, other: ts.Signature): boolean =>
    /^\.\.\.\w+: any\[\]$/.test(parameters.at(-1)?.valueDeclaration?.getText() ?? "") &&
    parameters.slice(0, -1).every((parameter, index) => {
      const given = other.parameters[index];
      return (
        given &&
        checker.isTypeAssignableTo(checker.getTypeOfSymbol(given), checker.getTypeOfSymbol(parameter))
      );
    });
  const covers = (wide: ts.Signature, other: ts.Signature): boolean =>
    !wide.typeParameters &&
    !other.typeParameters &&
    // An implementation may count its arguments.
    (takesAnyRest(wide, other) ||
      (wide.parameters.length === other.parameters.length && accepts(project, wide, other))) &&
    checker.isTypeAssignableTo(other.getReturnType(), wide.getReturnType());
  return overloads.findIndex((wide) => overloads.every((other) => other === wide || covers(wide, other)));
}

/** In a class `this` is the class, so types that mention it hold only if the implementation passes for one. */
function receiverFor({ inner }: Wrapper, types: string): string {
  const mentionsThis = /(?<![\w$"'.])this(?![\w$"']|\??:| is )/.test(
    types.replace(/\/\*[^]*?\*\/|\/\/.*/g, ""),
  );
  return mentionsThis ? `(this.${inner} as this)` : `this.${inner}`;
}

function isStandalone(signatures: readonly SignatureCode[]): boolean {
  return signatures.some(({ receiver }) => receiver === "void");
}

function functionTypeOf(signatures: readonly SignatureCode[]): string {
  const arrow = signatures.length === 1 ? " =>" : ":";
  const calls = signatures.map(
    ({ typeParameters, parameters, returnType }) => `${typeParameters}(${parameters})${arrow} ${returnType}`,
  );
  return signatures.length === 1 ? calls.join("") : `{ ${calls.join("; ")} }`;
}

/** A property that holds a function is a method, unless it is a callback that clients set. */
function actsAsMethod(project: Project, member: Member): boolean {
  const declared = project.checker.getTypeOfSymbol(member.symbol);
  const type = member.isOptional ? declared.getNonNullableType() : declared;
  const isPlainFunction =
    (type.flags & (ts.TypeFlags.Union | ts.TypeFlags.Instantiable)) === 0 &&
    type.getCallSignatures().length > 0 &&
    type.getProperties().length + type.getConstructSignatures().length === 0;
  if (!isPlainFunction || !member.canWrite) return isPlainFunction;
  if (
    /^on(\p{Lu}|[a-z]+$)|(handler|callback|listener)$/iu.test(member.key) &&
    !/^(on|once)$/.test(member.key) &&
    !returnsFunction(type)
  )
    return false;
  return !mentionsOf(project, member).some((name) => isWritten(qualified(name)));
}

/** As a way to subscribe does. */
function returnsFunction(type: ts.Type): boolean {
  return type
    .getCallSignatures()
    .some((signature) => signature.getReturnType().getCallSignatures().length > 0);
}

function mentionsOf(project: Project, { declarations: [first] }: Member): readonly ts.Node[] {
  return first && !project.isLibrary(first.getSourceFile())
    ? referencesToMember(project, first).filter((name) => !isErased(name))
    : [];
}
