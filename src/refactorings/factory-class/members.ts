import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import { remove } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { returnTypeOf, typeParametersOf } from "../../engine/codegen/printing/print-type";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import { printParameters } from "../../engine/codegen/signatures/parameters";
import { UsageError } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { holdsWord } from "../../engine/project/words";
import { accessibilityOf, hiddenMemberUses } from "../../engine/semantics/access";
import { capturesOf } from "../../engine/semantics/captures";
import { staticThisUses, usesOf } from "../../engine/semantics/class-uses";
import { type ClassNode, instanceTypeOf, subclassesOf } from "../../engine/semantics/hierarchy";
import { runsAtLoadUpTo } from "../../engine/semantics/load-time";
import { publishingEntryOf } from "../../engine/semantics/publication";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { declarationAt, declaredName } from "../../engine/semantics/symbols";
import { unseenUsesOf } from "../../engine/semantics/unseen-uses";
import { flowOf } from "../../engine/semantics/value-flow";
import { spanWithComments } from "../../engine/syntax/comments";
import { isInDocComment } from "../../engine/syntax/identifiers";
import { listed } from "../../engine/syntax/names";
import {
  contains,
  hasDecorators,
  hasModifier,
  isInJavaScript,
  isStatic,
  isWritten,
  nameText,
  refuse,
  statementOf,
} from "../../engine/syntax/nodes";
import type { Factory } from "./factory";

type Method = ts.MethodDeclaration;

export interface MovedMember {
  readonly code: string;
  /** As an interface lists it. */
  readonly signatures: readonly string[];
}

/** The names of the static methods that return the class, or a promise of it. */
export function creationMethodsOf(project: Project, target: ClassNode): string[] {
  const { checker } = project;
  const creates = (method: Method): boolean => {
    const result = checker.getSignatureFromDeclaration(method)?.getReturnType();
    return (
      result !== undefined &&
      checker.getAwaitedType(result)?.getNonNullableType().symbol === instanceTypeOf(project, target).symbol
    );
  };
  return [
    ...new Set(
      staticMethodsOf(target)
        .filter(creates)
        .flatMap((method) => nameText(method) ?? []),
    ),
  ];
}

/** With their overloads, in source order. */
export function methodsNamed(target: ClassNode, names: readonly string[]): Method[] {
  const methods = staticMethodsOf(target).filter((method) => names.includes(nameText(method) ?? ""));
  const missing = names.find((name) => !methods.some((method) => nameText(method) === name));
  if (missing) throw new UsageError(`\`${declaredName(target)}\` has no static method \`${missing}\`.`);
  return methods;
}

/** Takes the methods out of the class, points their callers to the factory, and gives their code for it. */
export function moveMembers(
  draft: Draft,
  target: ClassNode,
  methods: readonly Method[],
  factory: Factory,
): MovedMember[] {
  const { project } = draft;
  const isMoved = (node: ts.Node): boolean => methods.some((method) => contains(method, node));
  const implementations = methods.filter(({ body }) => body);
  const uses = implementations.flatMap((method) => {
    requireMovable(project, target, method, methods);
    return referencesToMember(project, method)
      .filter((name) => !isInDocComment(name))
      .map((name) => accessOf(project, target, method, name));
  });
  for (const use of uses.filter((other) => !isMoved(other.node))) {
    draft.replace(use.node, factory.memberAt(use.node, use.name));
    draft.rewrittenSites.push(use.node);
  }
  if (implementations.length > 0 && publishingEntryOf(project, target)) {
    draft.note(`The class is published, and its users lose ${listed(implementations.map(declaredName))}.`);
  }

  const codeOfMethod = (method: Method): string => {
    const replacing = (node: ts.Node, text: string): TextEdit => ({
      start: node.getStart(),
      end: node.end,
      text,
    });
    const edits = [
      headEdit(method, factory),
      ...uses
        .filter(({ node }) => contains(method, node))
        .map(({ node, name }) => replacing(node, factory.memberAt(factory.destination, name))),
      ...staticThisUses(target)
        .filter((use) => contains(method, use))
        .map((use) => replacing(use, refer(draft, target, factory.destination))),
    ];
    remove(draft, method);
    return copyCode(draft, spanWithComments(method), factory.destination, edits);
  };
  return implementations.map((implementation) => {
    const all = methods.filter((method) => nameText(method) === nameText(implementation));
    const isListed = factory.style === "instance" && !isInJavaScript(target);
    const visible = isListed ? all.filter((method) => all.length === 1 || !method.body) : [];
    return {
      code: all.map(codeOfMethod).join("\n"),
      signatures: visible.map((method) => signatureOf(draft, method, factory)),
    };
  });
}

function staticMethodsOf(target: ClassNode): Method[] {
  return target.members.filter(ts.isMethodDeclaration).filter(isStatic);
}

function requireMovable(project: Project, target: ClassNode, method: Method, moved: readonly Method[]): void {
  const name = `\`${declaredName(method)}\``;
  if (hasDecorators(method)) refuse(method, `${name} is decorated, which may tie it to its class.`);
  if (!ts.isIdentifier(method.name)) refuse(method, `${name} cannot keep its name outside the class.`);
  const bound = capturesOf(project, [method.body ?? method]).functionBound.find(
    ({ kind }) => kind === ts.SyntaxKind.SuperKeyword,
  );
  if (bound) refuse(bound, `${name} uses \`super\`, which only its class has.`);
  const override = subclassesOf(project, target)
    .flatMap(staticMethodsOf)
    .find((other) => nameText(other) === nameText(method));
  if (override) refuse(override, `A subclass overrides ${name}.`);
  const unseen = unseenUsesOf(project, target).find(({ path }) =>
    holdsWord(project.textOf(path), declaredName(method)),
  );
  if (unseen) {
    refuse(
      method,
      `${project.shown(unseen.path)} may call ${name}, and the compiler does not read that file.`,
    );
  }
  const indirect = flowOf(project, usesOf(project, target).asValue).find(({ node: { parent }, path }) => {
    const key = ts.isElementAccessExpression(parent)
      ? parent.argumentExpression
      : ts.isBinaryExpression(parent)
        ? parent.left
        : undefined;
    return (
      path.length === 0 &&
      (key && ts.isStringLiteralLike(key)
        ? key.text
        : ts.isPropertyAccessExpression(parent) && parent.name.text) === nameText(method)
    );
  });
  if (indirect) refuse(indirect.node, `The class is handed on, and this looks for ${name} on it.`);
  // The class's own constructor is opened for the moved methods.
  const hidden = hiddenMemberUses(project, [method]).find(
    ({ member }) =>
      !moved.includes(member as Method) && !(ts.isConstructorDeclaration(member) && member.parent === target),
  );
  if (hidden) refuse(hidden.use, `${name} uses \`${hidden.name}\`, which is ${hidden.accessibility}.`);
  if (accessibilityOf(method) !== "public") {
    const staying = referencesToMember(project, method).find(
      (use) => !moved.some((other) => contains(other, use)),
    );
    if (staying)
      refuse(staying, `${name} is ${accessibilityOf(method)}, and code that stays in the class calls it.`);
  }
}

/** The `A.member` around a mention. */
function accessOf(
  project: Project,
  target: ClassNode,
  method: Method,
  name: ts.Node,
): { node: ts.Node; name: string } {
  const node = qualified(name);
  const methodName = declaredName(method);
  const receiver = ts.isQualifiedName(node)
    ? node.left
    : ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
      ? node.expression
      : undefined;
  const isThis =
    receiver?.kind === ts.SyntaxKind.ThisKeyword || receiver?.kind === ts.SyntaxKind.SuperKeyword;
  const owner = receiver && !isThis ? declarationAt(project, receiver) : undefined;
  if (runsAtLoadUpTo(project, node, statementOf(target)))
    refuse(
      name,
      `\`${methodName}\` is used while its class is being defined, when no factory can construct that yet.`,
    );
  if (isWritten(node) || !(isThis || (owner && ts.isClassLike(owner)))) {
    refuse(name, `\`${methodName}\` is not simply called on its class here, so this use cannot follow it.`);
  }
  const dependsOnReceiver = staticThisUses(target).some((use) => contains(method, use));
  if (dependsOnReceiver && (isThis ? subclassesOf(project, target).length > 0 : owner !== target)) {
    refuse(name, `\`${methodName}\` uses \`this\`, which may be a subclass here.`);
  }
  return { node, name: methodName };
}

function headEdit(method: Method, factory: Factory): TextEdit {
  const { style } = factory;
  const isHidden = accessibilityOf(method) !== "public";
  const async = hasModifier(method, ts.SyntaxKind.AsyncKeyword) ? "async " : "";
  const star = method.asteriskToken ? "*" : "";
  const text =
    style === "function"
      ? `${isHidden ? "" : "export "}${async}function${star} `
      : `${isHidden && style === "static" ? "private " : ""}${style === "static" ? "static " : ""}${async}${star}`;
  return {
    start: method.getStart(),
    end: method.name.end,
    text: text + factory.nameOf(declaredName(method)),
  };
}

function signatureOf(draft: Draft, method: Method, { destination }: Factory): string {
  const signature = draft.project.checker.getSignatureFromDeclaration(method);
  const parameters = signature ? forwardedParameters(draft, signature, destination) : [];
  const generics = typeParametersOf(draft, method.typeParameters, destination).declared;
  return `${declaredName(method)}${generics}(${printParameters(parameters, "typed")}): ${returnTypeOf(draft, method, destination)}`;
}
