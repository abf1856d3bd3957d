// An object of just the members that moved code uses, which their class hands out and so keeps private.
import { ts } from "ts-morph";
import type { Declared, Destination, InsertionPoint } from "../../codegen/edits/destination";
import { refer } from "../../codegen/imports/refer";
import { printType, returnTypeOf, typeParametersOf } from "../../codegen/printing/print-type";
import { forwardedParameters } from "../../codegen/signatures/forwarding";
import { printParameters } from "../../codegen/signatures/parameters";
import type { Project } from "../../project/project";
import { alternativesOf, isConstant, valuesAssignedTo } from "../../semantics/constants";
import { instanceTypeOf } from "../../semantics/hierarchy";
import { memberClash } from "../../semantics/member-names";
import { instanceObserversOf } from "../../semantics/observers";
import { qualified, referencesTo } from "../../semantics/references";
import { spanOf } from "../../syntax/code";
import { occurrences } from "../../syntax/identifiers";
import { freeName, upperFirst } from "../../syntax/names";
import { hasModifier, isInJavaScript, isStatic, isThis, isWritten, nameText } from "../../syntax/nodes";
import { hasWord } from "../extract-function/types";
import type { Context, Host } from "./host";
import { isCalledUnbound } from "./key";
import type { MemberUse } from "./member-uses";

export interface View extends Context {
  /** The class's new method. */
  readonly maker: string;
  /** The interface, for the templates. */
  readonly declaration: { readonly name: string; readonly signatures: readonly string[] };
}

interface ViewMember {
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

type Uses = readonly [MemberUse, ...MemberUse[]];

/** `id` is the refactoring, whose template `context` is used. */
export function viewOf(
  host: Host,
  owner: ts.ClassLikeDeclaration,
  declared: Declared,
  destination: Destination,
  id: string,
  isTaken: (name: string) => boolean,
): View {
  const { draft, isStatic } = host;
  const handsOutSelf = host.uses.some(({ member }) => !member);
  const name = freeName([...(handsOutSelf ? [] : [host.name]), "context", "owner"], isTaken);
  // A proxy, a copy or a borrower lacks some members, so none may be touched that a branch did not touch.
  const isLent = !isStatic && !!owner.name && lendsMethods(draft.project, owner);
  const isWrapped =
    isLent ||
    (owner.members.some((member) => nameText(member)?.startsWith("#")) &&
      instanceObserversOf(draft.project, owner).some(({ kind }) => kind === "proxy" || kind === "copy"));
  const groups = [...usesByName(host)];
  const members = groups.map(([member, uses]) => memberOf(host, member, uses, destination, isWrapped));
  const edits = groups.flatMap(([member, uses]) =>
    uses.map(({ node, receiver }) =>
      ts.isBindingElement(node)
        ? { ...spanOf(receiver), text: name }
        : { ...spanOf(node), text: `${name}.${member}` },
    ),
  );
  const signatures = members.map(({ signature }) => signature);
  const isGeneric = owner.typeParameters?.some((parameter) =>
    hasWord(signatures.join(), parameter.name.text),
  );
  const generics = typeParametersOf(draft, isGeneric ? owner.typeParameters : [], destination);
  const method = makerName(host, owner, `${id}Context`, isWrapped);
  const data = {
    modifiers: `${method.startsWith("#") ? "" : "private "}${isStatic ? "static " : ""}`,
    method,
    type: isInJavaScript(owner) ? declared.name : refer(draft, declared, owner, "type") + generics.passed,
    self: members.some(({ source, isLive }) => isLive && source.startsWith(`${host.name}.`)) ? host.name : "",
    members,
  };
  return {
    name,
    type: declared.name + generics.passed,
    argument: isLent
      ? `${nameText(owner)}.prototype.${method}.call(this)`
      : `${(isStatic && nameText(owner)) || "this"}.${method}()`,
    edits,
    maker: draft.render(`${id}/context`, data, owner),
    declaration: { name: declared.name + generics.declared, signatures },
  };
}

/** Fields before methods, each in the order of their declarations. */
function usesByName({ draft, uses, name: hostName }: Host): Map<string, Uses> {
  const groups = new Map<string, Uses>();
  for (const use of uses) {
    const key = [use.receiver.getText(), use.member?.name, needsReceiver(draft.project, use)].join();
    const earlier = groups.get(key);
    groups.set(key, earlier ? [...earlier, use] : [use]);
  }
  // A destructuring spells the member's own name, so those are served first.
  const rank = (group: Uses): number => Number(!group.some(({ node }) => ts.isBindingElement(node)));
  const position = ([{ member }]: Uses): number => {
    const declaration = member?.symbol?.valueDeclaration;
    return declaration ? declaration.pos + (isMethodLike(declaration) ? 2 ** 30 : 0) : -1;
  };
  const named = new Map<string, Uses>();
  for (const group of [...groups.values()].sort((a, b) => rank(a) - rank(b) || position(a) - position(b))) {
    const [{ member, receiver, use }] = group;
    const name = member?.name.replace(/^#/, "");
    const preferredNames = !name
      ? [hostName, "self"]
      : receiver.kind === ts.SyntaxKind.SuperKeyword
        ? [`super${upperFirst(name)}`]
        : [name, use === "call" ? `call${upperFirst(name)}` : `${name}Value`];
    named.set(
      freeName(preferredNames, (preferred) => named.has(preferred)),
      group,
    );
  }
  return named;
}

function memberOf(host: Host, name: string, uses: Uses, at: InsertionPoint, isWrapped: boolean): ViewMember {
  const { draft } = host;
  const { project } = draft;
  const [first] = uses;
  const { receiver, member, node } = first;
  if (!member)
    return {
      name,
      signature: `readonly ${name}: ${host.type(at)}`,
      source: "this",
      isLive: false,
      write: "",
    };
  const declarations = member.symbol?.declarations ?? [];
  const isMethod = declarations.length > 0 && declarations.every(isMethodLike);
  const isWritten = uses.some(({ use }) => use === "write");
  const isSuper = receiver.kind === ts.SyntaxKind.SuperKeyword;
  // A copy would go stale, as even a `readonly` field can change.
  const isFixed = isMethod
    ? declarations.every((method) => !isReplaced(project, method))
    : declarations.some(isStatic) && isConstant(project, node);
  const isLive = !isSuper && (isWritten || !isFixed || (isWrapped && isMethod));
  const self = !isSuper && !isThis(receiver) ? receiver.getText() : isLive ? host.name : "this";
  const access = `${isSuper ? "super" : self}.${member.name}`;
  const type = typeOfMember(host, first);
  const isTyped = !isInJavaScript(receiver);
  const isOptional =
    type.getNonNullableType() !== type || (!isMethod && (!isTyped || !!(type.flags & ts.TypeFlags.Any)));
  const isBound = needsReceiver(project, first);
  const signature = !isTyped
    ? name
    : (isBound && !isOptional && methodSignature(host, name, declarations, at)) ||
      `${isWritten ? "" : "readonly "}${name}: ${printType(draft, type, at)}`;
  // Such a field may be missing, but cannot be set to `undefined`, so no moved code does that.
  const isExact =
    project.config.options.exactOptionalPropertyTypes &&
    declarations
      .filter(ts.isPropertyDeclaration)
      .some((field) => field.questionToken && !field.type?.getText().includes("undefined"));
  const mayBeNull = alternativesOf(project.checker, type).some(({ flags }) => flags & ts.TypeFlags.Null);
  const bound = mayBeNull
    ? `${access} && ${access}.bind(${self})`
    : `${access}${isOptional ? "?." : "."}bind(${self})`;
  return {
    name,
    signature,
    source: isBound ? bound : access,
    isLive,
    write: isWritten ? `${access} = value${isExact ? "!" : ""}` : "",
  };
}

/** As the class has it, where `this` is the class and no longer a type parameter. */
function typeOfMember(
  { draft: { project }, declaration, isStatic }: Host,
  { member, node, receiver }: MemberUse,
): ts.Type {
  const properties =
    declaration && isThis(receiver) && !isStatic ? instanceTypeOf(project, declaration).getProperties() : [];
  const symbol = properties.find(({ name }) => name === member?.name) ?? member?.symbol;
  return symbol ? project.checker.getTypeOfSymbol(symbol) : project.checker.getTypeAtLocation(node);
}

function methodSignature(
  { draft, declaration }: Host,
  name: string,
  [only, another]: readonly ts.Declaration[],
  at: InsertionPoint,
): string | undefined {
  if (!only || another || !ts.isMethodDeclaration(only) || only.parent !== declaration) return undefined;
  const signature = draft.project.checker.getSignatureFromDeclaration(only);
  if (!signature) return undefined;
  const parameters = printParameters(forwardedParameters(draft, signature, at), "typed");
  const { declared } = typeParametersOf(draft, only.typeParameters, at);
  const code = `${name}${declared}(${parameters}): ${returnTypeOf(draft, only, at)}`;
  return /\bthis\b/.test(code) || code.includes(": asserts ") ? undefined : code;
}

/** Any function that is called on an object may read `this`, unless it is known to be an arrow function. */
function needsReceiver(project: Project, { member, use }: MemberUse): boolean {
  const field = member?.symbol?.valueDeclaration;
  if (use !== "call" || !field || !ts.isPropertyDeclaration(field)) return use === "call";
  const values = valuesAssignedTo(project, field);
  return values.length === 0 || !values.every(ts.isArrowFunction);
}

/** A free name, private in the way of the class's other members. */
function makerName(
  { draft: { project }, uses, isStatic }: Host,
  owner: ts.ClassLikeDeclaration,
  preferred: string,
  isWrapped: boolean,
): string {
  const names = owner.members.map((member) => nameText(member) ?? "");
  const usesKeyword = owner.members.some((member) => hasModifier(member, ts.SyntaxKind.PrivateKeyword));
  // `this?.#name` does not compile.
  const isUnbound = uses.some(({ node }) => isCalledUnbound(project, node));
  const usesHash = !usesKeyword && !isWrapped && !isUnbound && names.some((name) => name.startsWith("#"));
  const side = isStatic ? "static" : "instance";
  return freeName(
    usesHash ? `#${preferred}` : preferred,
    (name) => names.includes(name) || !!memberClash(project, owner, name, side),
  );
}

/** By its name in its own file, as a cast may hide whose method it is. */
function isReplaced(project: Project, method: ts.Declaration): boolean {
  const mentions = occurrences(method.getSourceFile(), nameText(method) ?? "");
  return (
    valuesAssignedTo(project, method).length > 0 ||
    mentions.some((name) => ts.isPropertyAccessExpression(name.parent) && isWritten(qualified(name)))
  );
}

/** Whether a method is taken from the prototype, to run on an object that lacks the others. */
function lendsMethods(project: Project, owner: ts.ClassLikeDeclaration): boolean {
  return referencesTo(project, owner).some((name) => {
    const prototype = qualified(name).parent;
    const { parent: method } = prototype;
    return nameText(prototype) === "prototype" && ts.isPropertyAccessExpression(method) && !isWritten(method);
  });
}

function isMethodLike(node: ts.Node): boolean {
  return ts.isMethodDeclaration(node) || ts.isMethodSignature(node);
}
