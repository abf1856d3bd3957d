import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { printType, returnTypeOf, typeParametersOf } from "../../codegen/printing/print-type";
import { forwardedParameters } from "../../codegen/signatures/forwarding";
import { isConstant } from "../../semantics/constants";
import { instanceTypeOf } from "../../semantics/hierarchy";
import { memberClash } from "../../semantics/member-names";
import { instanceObserversOf } from "../../semantics/observers";
import { referencesToMember } from "../../semantics/references";
import { declaredName } from "../../semantics/symbols";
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
import { isCalledUnbound } from "./key";
import type { MemberUse } from "./member-uses";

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
  private readonly groups = new Map<string, MemberUse[]>();

  constructor(
    private readonly draft: Draft,
    private readonly host: ts.ClassLikeDeclaration | undefined,
    readonly memberUses: readonly MemberUse[],
    isTaken: (name: string) => boolean,
  ) {
    const isAnonymous = host !== undefined && ts.isClassExpression(host) && !isInJavaScript(host);
    this.isDirect = !isAnonymous && !memberUses.some(({ isHidden }) => isHidden);
    const handsOutSelf = !this.isDirect && memberUses.some(({ member }) => !member);
    const preferredNames = handsOutSelf ? ["context", "owner"] : [this.selfName, "context", "owner"];
    this.parameter = freeName(preferredNames, isTaken);
    const keyOf = (memberUse: MemberUse): string =>
      [memberUse.receiver.getText(), memberUse.member?.name, this.isBound(memberUse)].join();
    const byKey = new Map<string, MemberUse[]>();
    for (const memberUse of memberUses)
      byKey.set(keyOf(memberUse), [...(byKey.get(keyOf(memberUse)) ?? []), memberUse]);
    // A destructuring spells the member's own name, so those are served first.
    const rank = (group: MemberUse[]): number => Number(!group.some(({ node }) => ts.isBindingElement(node)));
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
    return this.memberUses.some(({ node }) => isStatic(thisOwnerOf(node) ?? node));
  }

  /** Whether its methods may run on a proxy or a copy, which has no `#private` members. */
  private get isWrapped(): boolean {
    const observers = this.host ? instanceObserversOf(this.draft.project, this.host) : [];
    return observers.some(({ kind }) => kind === "proxy" || kind === "copy");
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
    const receiver = this.memberUses[0]?.receiver;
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
    // `this?.#name` does not compile.
    const isUnbound = this.memberUses.some(({ node }) => isCalledUnbound(draft.project, node));
    const prefix =
      !usesKeyword && !this.isWrapped && !isUnbound && names.some((name) => name.startsWith("#")) ? "#" : "";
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

  private memberOf(
    name: string,
    first: MemberUse,
    group: readonly MemberUse[],
    at: InsertionPoint,
  ): ContextMember {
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
    const isSuper = receiver.kind === ts.SyntaxKind.SuperKeyword;
    // A copy would go stale, as even a `readonly` field can change. A proxy fails on any `#private` member that is read.
    const isFixed =
      (isMethod || (declarations.some(isStatic) && isConstant(this.draft.project, first.node))) &&
      !(member.name.startsWith("#") && this.isWrapped);
    const isLive = !isSuper && (isWritten || !isFixed);
    const isThis = isSuper || receiver.kind === ts.SyntaxKind.ThisKeyword;
    const self = !isThis ? receiver.getText() : isLive ? this.selfName : "this";
    const access = `${isSuper ? "super" : self}.${member.name}`;
    const type = this.typeOf(first);
    const isOptional =
      type.getNonNullableType() !== type || (!isMethod && (!isTyped || !!(type.flags & ts.TypeFlags.Any)));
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

  private typeOf({ member, node, receiver }: MemberUse): ts.Type {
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
  private isBound({ member, use }: MemberUse): boolean {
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
    const isGiven = ts.isParameter(declaration) || ts.isAccessor(declaration);
    return (
      isGiven ||
      values.every((value) => !value) ||
      values.some((value) => value && !ts.isArrowFunction(unwrap(value)))
    );
  }

  private preferredNamesFor([first]: readonly MemberUse[]): string[] {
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
function orderOf([first]: readonly MemberUse[]): number {
  const declaration = first?.member?.symbol?.valueDeclaration;
  return declaration ? declaration.pos + (isMethodLike(declaration) ? 2 ** 30 : 0) : -1;
}
