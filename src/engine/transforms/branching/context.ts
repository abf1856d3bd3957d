import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { printType, returnTypeOf, typeParametersOf } from "../../codegen/printing/print-type";
import { forwardedParameters } from "../../codegen/signatures/forwarding";
import { instanceTypeOf } from "../../semantics/hierarchy";
import { memberClash } from "../../semantics/member-names";
import { referencesToMember } from "../../semantics/references";
import { declaredName, symbolAt } from "../../semantics/symbols";
import { freeName, isDeclarationName, lowerFirst, upperFirst } from "../../syntax/names";
import {
  hasModifier,
  isAssignment,
  isInJavaScript,
  isStatic,
  nameText,
  thisOwnerOf,
  unwrap,
} from "../../syntax/nodes";
import type { Reach } from "./reaches";

/** A member of the object through which moved code reaches its class. */
export interface ContextMember {
  readonly name: string;
  /** As the interface declares it, without the semicolon. */
  readonly signature: string;
  /** How the class reads it. */
  readonly source: string;
  /** Whether it may change, so that it takes a getter. */
  readonly isLive: boolean;
  /** What its setter does with `value`, or empty. */
  readonly write: string;
}

/**
 * What takes the place of `this` in moved code: the object itself if the code keeps to its public members,
 * and otherwise a narrow view that the class hands out.
 */
export class Context {
  readonly isDirect: boolean;
  readonly parameter: string;
  private readonly groups = new Map<string, Reach[]>();

  constructor(
    private readonly draft: Draft,
    private readonly host: ts.ClassLikeDeclaration | undefined,
    readonly reaches: readonly Reach[],
    isTaken: (name: string) => boolean,
  ) {
    const isAnonymous = host !== undefined && ts.isClassExpression(host) && !isInJavaScript(host);
    this.isDirect = !isAnonymous && !reaches.some(({ isHidden }) => isHidden);
    const handsOutSelf = !this.isDirect && reaches.some(({ member }) => !member);
    const preferredNames = handsOutSelf ? ["context", "owner"] : [this.selfName, "context", "owner"];
    this.parameter = freeName(preferredNames, isTaken);
    const keyOf = (reach: Reach): string =>
      [reach.receiver.getText(), reach.member?.name, this.isBound(reach)].join();
    const byKey = new Map<string, Reach[]>();
    for (const reach of reaches) byKey.set(keyOf(reach), [...(byKey.get(keyOf(reach)) ?? []), reach]);
    // A destructuring spells the member's own name, so those are served first.
    const rank = (group: Reach[]): number => Number(!group.some(({ node }) => ts.isBindingElement(node)));
    for (const group of [...byKey.values()].sort((a, b) => rank(a) - rank(b) || orderOf(a) - orderOf(b)))
      this.groups.set(
        freeName(this.preferredNamesFor(group), (name) => this.groups.has(name)),
        group,
      );
  }

  /** What the class calls itself in the view's getters. */
  get selfName(): string {
    const name = this.host ? lowerFirst(declaredName(this.host)) : "owner";
    return isDeclarationName(name) && name !== this.host?.name?.text ? name : "owner";
  }

  get isStatic(): boolean {
    return this.reaches.some(({ node }) => isStatic(thisOwnerOf(node) ?? node));
  }

  edits(): TextEdit[] {
    return [...this.groups].flatMap(([name, group]) =>
      group.map(({ node, receiver }) => {
        const isWhole = !this.isDirect && !ts.isBindingElement(node);
        const replaced = isWhole ? node : receiver;
        return {
          start: replaced.getStart(),
          end: replaced.end,
          text: isWhole ? `${this.parameter}.${name}` : this.parameter,
        };
      }),
    );
  }

  /** The type of `this`. */
  selfType(at: InsertionPoint): string {
    const { draft, host } = this;
    const receiver = this.reaches[0]?.receiver;
    if (!host) return receiver ? printType(draft, draft.project.checker.getTypeAtLocation(receiver), at) : "";
    if (isInJavaScript(host)) return "";
    const name = ts.isClassExpression(host)
      ? `InstanceType<typeof ${refer(draft, host, at, "type")}>`
      : refer(draft, host, at, "type");
    return this.isStatic ? `typeof ${name}` : name + typeParametersOf(draft, host.typeParameters, at).passed;
  }

  /** A free name for the method that makes the view, private in the way of the class's other members. */
  makerName(preferred: string): string {
    const { host, draft } = this;
    const names = host?.members.map((member) => nameText(member) ?? "") ?? [];
    const usesKeyword = host?.members.some((member) => hasModifier(member, ts.SyntaxKind.PrivateKeyword));
    const prefix = !usesKeyword && names.some((name) => name.startsWith("#")) ? "#" : "";
    const side = this.isStatic ? "static" : "instance";
    return freeName(
      prefix + preferred,
      (name) => names.includes(name) || (!!host && !!memberClash(draft.project, host, name, side)),
    );
  }

  members(at: InsertionPoint): ContextMember[] {
    return [...this.groups].flatMap(([name, group]) =>
      group[0] ? this.memberOf(name, group[0], group, at) : [],
    );
  }

  private memberOf(name: string, first: Reach, group: readonly Reach[], at: InsertionPoint): ContextMember {
    const { receiver, member } = first;
    const isTyped = !isInJavaScript(receiver);
    if (!member)
      return {
        name,
        signature: `readonly ${name}: ${this.selfType(at)}`,
        source: "this",
        isLive: false,
        write: "",
      };
    const declarations = member.symbol?.declarations ?? [];
    const isMethod = declarations.length > 0 && declarations.every(isMethodLike);
    const isWritten = group.some(({ use }) => use === "write");
    const isFixed =
      declarations.length > 0 &&
      declarations.every((declaration) => hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword));
    const isSuper = receiver.kind === ts.SyntaxKind.SuperKeyword;
    const isLive = !isSuper && (isWritten || !(isMethod || isFixed));
    const isThis = isSuper || receiver.kind === ts.SyntaxKind.ThisKeyword;
    const self = !isThis ? receiver.getText() : isLive ? this.selfName : "this";
    const access = `${isSuper ? "super" : self}.${member.name}`;
    const type = this.typeOf(first);
    const isOptional = type.getNonNullableType() !== type || (!isTyped && !isMethod);
    const source = this.isBound(first) ? `${access}${isOptional ? "?." : "."}bind(${self})` : access;
    const signature = !isTyped
      ? name
      : (this.isBound(first) && !isOptional && this.methodSignature(name, declarations, at)) ||
        `${isWritten ? "" : "readonly "}${name}: ${printType(this.draft, type, at)}`;
    // Such a field may be missing, but cannot be set to `undefined`, so no moved code does that.
    const isExact =
      this.draft.project.config.options.exactOptionalPropertyTypes &&
      declarations.some(
        (declaration) =>
          ts.isPropertyDeclaration(declaration) &&
          declaration.questionToken &&
          !declaration.type?.getText().includes("undefined"),
      );
    return {
      name,
      signature,
      source,
      isLive,
      write: isWritten ? `${access} = value${isExact ? "!" : ""}` : "",
    };
  }

  private typeOf({ member, node, receiver }: Reach): ts.Type {
    const { project } = this.draft;
    const { checker } = project;
    const isOfInstance = this.host && receiver.kind === ts.SyntaxKind.ThisKeyword && !this.isStatic;
    // As the class has it, where `this` is the class and no longer a type parameter.
    const properties = isOfInstance ? instanceTypeOf(project, this.host).getProperties() : [];
    const symbol = properties.find(({ name }) => name === member?.name) ?? member?.symbol;
    return symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(node);
  }

  private methodSignature(
    name: string,
    declarations: readonly ts.Declaration[],
    at: InsertionPoint,
  ): string | undefined {
    const [only, another] = declarations;
    if (!only || another || !ts.isMethodDeclaration(only) || only.parent !== this.host) return undefined;
    const signature = this.draft.project.checker.getSignatureFromDeclaration(only);
    if (!signature) return undefined;
    const parameters = forwardedParameters(this.draft, signature, at).map(({ typed }) => typed);
    const { declared } = typeParametersOf(this.draft, only.typeParameters, at);
    const code = `${name}${declared}(${parameters.join(", ")}): ${returnTypeOf(this.draft, only, at)}`;
    return /\bthis\b/.test(code) || code.includes(": asserts ") ? undefined : code;
  }

  /** Whether a call of the member needs its receiver. */
  private isBound({ member, use }: Reach): boolean {
    const declaration = member?.symbol?.valueDeclaration;
    if (use !== "call") return false;
    if (!declaration || isMethodLike(declaration)) return true;
    const { project } = this.draft;
    const writes = [
      declaration,
      ...referencesToMember(project, declaration).map(({ parent }) => parent.parent),
    ];
    const values = [
      (declaration as ts.PropertyDeclaration).initializer,
      ...writes.filter(isAssignment).map(({ right }) => right),
    ];
    const needsThis = (value: ts.Expression): boolean =>
      ts.isFunctionExpression(value) || !!symbolAt(project, value)?.declarations?.some(isMethodLike);
    const signatures = project.checker
      .getTypeAtLocation(declaration)
      .getNonNullableType()
      .getCallSignatures();
    return (
      values.some((value) => value && needsThis(unwrap(value))) ||
      signatures.some((signature) => signature.thisParameter)
    );
  }

  private preferredNamesFor([first]: readonly Reach[]): string[] {
    if (!first?.member) return [this.selfName, "self"];
    const name = first.member.name.replace(/^#/, "");
    if (first.receiver.kind === ts.SyntaxKind.SuperKeyword) return [`super${upperFirst(name)}`];
    return [name, first.use === "call" ? `call${upperFirst(name)}` : `${name}Value`];
  }
}

function isMethodLike(node: ts.Node): boolean {
  return ts.isMethodDeclaration(node) || ts.isMethodSignature(node);
}

/** Fields before methods, each in the order of their declarations. */
function orderOf([first]: readonly Reach[]): number {
  const declaration = first?.member?.symbol?.valueDeclaration;
  return declaration ? declaration.pos + (isMethodLike(declaration) ? 2 ** 30 : 0) : -1;
}
