import { ts } from "ts-morph";
import type { TypeDeclaration } from "../../semantics/hierarchy";
import type { Member } from "../../semantics/members";
import { mayBeOmitted, parameterOf } from "../../semantics/signatures";
import { freeName, isMemberName, stringLiteral } from "../../syntax/names";
import { contains, someDescendant } from "../../syntax/nodes";
import { withoutUndefined } from "../../syntax/type-text";
import type { InsertionPoint } from "../edits/destination";
import type { Draft } from "../edits/draft";
import { copyCode } from "../printing/copy-code";
import { printConstraint, printType } from "../printing/print-type";
import { copyWithTypeArguments } from "../printing/supertypes";
import { bindingsFor } from "./bindings";
import { parameterNames, printParameters, signatureParameters } from "./parameters";
import { angled } from "./type-parameters";

export interface SignatureCode {
  readonly declaration?: ts.Node;
  /** `<T extends object>`, or empty. */
  readonly typeParameters: string;
  /** `<T>`, or empty. */
  readonly typeArguments: string;
  /** Without default values and patterns. */
  readonly parameters: string;
  /** The parameters, as they are passed on. */
  readonly arguments: string;
  readonly returnType: string;
  /** The type of its `this` parameter, or empty. */
  readonly receiver: string;
  /** The parameters without that one. */
  readonly ownParameters: string;
}

/**
 * Writes out a member's types as a subtype sees them, at another insertion point. What the user wrote is kept
 * wherever it still holds; the rest comes from the compiler.
 */
export class MemberCode {
  /** Absent if the written types do not hold. */
  private readonly bindings?: Map<ts.Node, string>;
  private readonly renames = new Map<ts.Symbol, string>();

  constructor(
    private readonly draft: Draft,
    private readonly owner: TypeDeclaration,
    private readonly member: Member,
    private readonly at: InsertionPoint,
  ) {
    const bindings = bindingsFor(draft, owner, member, at);
    this.bindings = bindings && new Map(bindings);
  }

  /** As it stands in a declaration: `save`, `"content-type"` or `[Symbol.iterator]`. */
  name(): string {
    const [first] = this.member.declarations;
    const name = first && ts.getNameOfDeclaration(first);
    if (name && ts.isComputedPropertyName(name)) return copyCode(this.draft, name, this.at);
    const { key } = this.member;
    const isPlain = (isMemberName(key) && key !== "new") || /^(0|[1-9]\d*)$/.test(key);
    return isPlain ? key : stringLiteral(key);
  }

  /** The type that reading gives, without the `undefined` that a question mark adds. */
  type(): string {
    const { member } = this;
    const [written] = member.declarations.flatMap((declaration) => writtenTypeOf(declaration) ?? []);
    const getter = member.declarations.find(ts.isGetAccessor);
    const type = this.draft.project.checker.getTypeOfSymbol(member.symbol);
    return this.typeCode(
      member.isMethod ? undefined : getter ? getter.type : written,
      type,
      member.isOptional,
    );
  }

  /** What a setter takes, if it spells that out. */
  writeType(): string | undefined {
    const written = this.member.declarations.find(ts.isSetAccessor)?.parameters[0]?.type;
    return written && this.bindings && copyWithTypeArguments(this.draft, written, this.at, this.bindings);
  }

  /** One for each overload. */
  signatures(): SignatureCode[] {
    const { checker } = this.draft.project;
    const type = checker.getTypeOfSymbol(this.member.symbol).getNonNullableType();
    return type.getCallSignatures().map((signature) => this.signature(signature));
  }

  private signature(signature: ts.Signature): SignatureCode {
    const { checker } = this.draft.project;
    const declaration = signature.declaration as ts.SignatureDeclaration | undefined;
    const typeNames = (signature.typeParameters ?? []).map((typeParameter) =>
      this.nameTypeParameter(typeParameter, signature),
    );
    const typeParameters = (signature.typeParameters ?? []).map((typeParameter, index) =>
      this.typeParameter(typeParameter, typeNames[index] ?? ""),
    );
    const parameters = signatureParameters(signature, (symbol, parameter) =>
      this.typeCode(
        parameter?.type,
        checker.getTypeOfSymbol(symbol),
        mayBeOmitted(parameter) && !parameter?.dotDotDotToken,
      ),
    );
    const ownParameters = printParameters(parameters, "typed");
    const { thisParameter } = signature;
    const receiver =
      thisParameter &&
      this.typeCode(parameterOf(thisParameter)?.type, checker.getTypeOfSymbol(thisParameter));
    return {
      declaration,
      typeParameters: angled(typeParameters),
      typeArguments: angled(typeNames),
      parameters: [...(receiver ? [`this: ${receiver}`] : []), ownParameters].filter(Boolean).join(", "),
      arguments: printParameters(parameters, "passed"),
      returnType: this.returnType(signature, declaration?.type),
      receiver: receiver ?? "",
      ownParameters,
    };
  }

  /** An inherited method's type parameter must not hide one of the subtype's. */
  private nameTypeParameter({ symbol }: ts.TypeParameter, signature: ts.Signature): string {
    const outer = (this.owner.typeParameters ?? []).map(({ name }) => name.text);
    const isOwn = signature.declaration !== undefined && contains(this.owner, signature.declaration);
    if (isOwn || !outer.includes(symbol.name)) return symbol.name;
    const taken = [...outer, ...(signature.typeParameters ?? []).map((other) => other.symbol.name)];
    const name = freeName(symbol.name, (preferred) => taken.includes(preferred));
    this.renames.set(symbol, name);
    for (const declaration of symbol.declarations ?? []) this.bindings?.set(declaration, name);
    return name;
  }

  private typeParameter(parameter: ts.TypeParameter, name: string): string {
    const declaration = parameter.symbol.declarations?.find(ts.isTypeParameterDeclaration);
    const modifier = declaration?.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ConstKeyword)
      ? "const "
      : "";
    const constraint =
      this.written(declaration?.constraint) ?? printConstraint(this.draft, parameter, this.at, this.renames);
    const fallback = parameter.getDefault();
    const initial = fallback ? ` = ${this.typeCode(declaration?.default, fallback)}` : "";
    // A type argument of the subtype may have left a constraint that allows everything.
    return `${modifier}${name}${/^(unknown|any|)$/.test(constraint) ? "" : ` extends ${constraint}`}${initial}`;
  }

  private returnType(signature: ts.Signature, node: ts.TypeNode | undefined): string {
    const predicate = this.draft.project.checker.getTypePredicateOfSignature(signature);
    const written = this.written(node);
    if (written ?? !predicate) return written ?? this.typeCode(undefined, signature.getReturnType());
    const { AssertsThis, AssertsIdentifier } = ts.TypePredicateKind;
    const asserts =
      predicate?.kind === AssertsThis || predicate?.kind === AssertsIdentifier ? "asserts " : "";
    const subject = parameterNames(signature)[predicate?.parameterIndex ?? -1] ?? "this";
    return `${asserts}${subject}${predicate?.type ? ` is ${this.typeCode(undefined, predicate.type)}` : ""}`;
  }

  private typeCode(node: ts.TypeNode | undefined, type: ts.Type, isOptional = false): string {
    const written = this.written(node);
    if (written) return written;
    const printed = printType(this.draft, type, this.at, this.renames);
    return isOptional ? withoutUndefined(printed) : printed;
  }

  private written(node: ts.TypeNode | undefined): string | undefined {
    const { bindings, member } = this;
    const holds = node && bindings && member.declarations.some((declaration) => contains(declaration, node));
    return holds && !someDescendant(node, queriesThis)
      ? copyWithTypeArguments(this.draft, node, this.at, bindings)
      : undefined;
  }
}

/** `typeof this.field` means something only in a class. */
function queriesThis(node: ts.Node): boolean {
  return ts.isTypeQueryNode(node) && /^this\b/.test(node.exprName.getText());
}

function writtenTypeOf(declaration: ts.Declaration): ts.TypeNode | undefined {
  return ts.isSetAccessor(declaration)
    ? declaration.parameters[0]?.type
    : (declaration as ts.PropertyDeclaration).type;
}
