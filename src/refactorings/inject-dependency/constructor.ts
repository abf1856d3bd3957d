// Gives a class's constructor one more parameter, or the class its first constructor.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addToList } from "../../engine/codegen/edits/lists";
import { addMembers, lastOfHead } from "../../engine/codegen/edits/members";
import { blockOf, insertAfter, insertBefore, remove, styled } from "../../engine/codegen/edits/statements";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import { isListBroken, parameterList } from "../../engine/codegen/signatures/parameter-list";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { type ClassNode, extendsOf } from "../../engine/semantics/hierarchy";
import {
  constructSignaturesOf,
  inheritsUnknownConstructor,
  ownConstructorsOf,
} from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import { codeOf, indentOf, indentRest, lineStartAt, spanOf } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { isInJavaScript, isParameterProperty, pathOf, refuse } from "../../engine/syntax/nodes";
import { type Constructor, constructorOf, superCallAt } from "../../engine/transforms/constructors/fields";

export interface Addition {
  /** `private readonly mailer: Mailer = new SmtpMailer()` */
  readonly declared: string;
  /** As an overload has it. */
  readonly typed: string;
  readonly position: number;
  /** What the body starts with, behind `super`. */
  readonly statements: readonly string[];
  /** The field that the parameter replaces. */
  readonly replaced?: ts.PropertyDeclaration;
}

/** The parameters that callers pass today, own or inherited. */
export function currentParameters(project: Project, node: ClassNode): readonly ts.ParameterDeclaration[] {
  const declared = constructorOf(node);
  if (declared) return declared.parameters;
  const [signature, overload] = constructSignaturesOf(project, node);
  if (overload || inheritsUnknownConstructor(project, node))
    refuse(node, `\`${declaredName(node)}\` inherits a constructor that has no single signature to extend.`);
  return (
    signature?.parameters.map(({ valueDeclaration }) => valueDeclaration as ts.ParameterDeclaration) ?? []
  );
}

export function allowsParameterProperties(project: Project, node: ClassNode): boolean {
  return !isInJavaScript(node) && !project.optionsOf(pathOf(node)).erasableSyntaxOnly;
}

/** Unless they are not allowed, or the constructor is written without. */
export function takesParameterProperties(project: Project, node: ClassNode): boolean {
  const parameters = constructorOf(node)?.parameters ?? [];
  const assignsByHand = parameters.some(({ name }) =>
    constructorOf(node)?.body.getText().includes(`.${name.getText()} = ${name.getText()}`),
  );
  return allowsParameterProperties(project, node) && (!assignsByHand || parameters.some(isParameterProperty));
}

export function addParameter(draft: Draft, node: ClassNode, addition: Addition): void {
  if (/(?<!["'.])\bthis\b(?![:"'])/.test(addition.typed))
    refuse(node, "Its type depends on `this`, which a parameter of the constructor cannot name.");
  const owner = constructorOf(node);
  if (!owner) return addConstructor(draft, node, addition);
  if (addition.replaced) remove(draft, addition.replaced);
  const overloads = ownConstructorsOf(node).filter((ownConstructor) => ownConstructor !== owner);
  const complete = overloads.filter(({ parameters }) => parameters.length === owner.parameters.length);
  if (overloads.length > 0 && complete.length === 0)
    refuse(
      owner,
      "No overload of the constructor takes all its parameters, so none has a place for one more.",
    );
  for (const overload of complete) addToList(draft, overload, overload.parameters, [addition.typed]);
  extendList(draft, owner, addition);
  startBodyWith(
    draft,
    owner,
    addition.statements.map((statement) => styled(draft, statement, owner.body)).join("\n"),
  );
}

function extendList(draft: Draft, owner: Constructor, { declared, position }: Addition): void {
  const file = owner.getSourceFile();
  const { parameters, body } = owner;
  const head = file.text.slice(lineStartAt(file.text, parameters.pos), body.getStart() + 2);
  const isLong = head.length + declared.length + 2 > draft.styleAt(owner).lineWidth;
  const isEdited = draft.edits.some(
    (edit) => edit.file === file && parameters.pos <= edit.start && edit.end <= parameters.end,
  );
  if (isListBroken(owner) || !isLong || isEdited || /\n|\/\*/.test(head.trimEnd()))
    return addToList(
      draft,
      owner,
      parameters,
      [indentRest(declared, indentOf(parameters[0] ?? owner))],
      position,
    );
  const items = parameters.map((parameter) => codeOf(parameter)).toSpliced(position, 0, declared);
  const list = parameterList(draft, items, owner, true);
  const text = draft.styleAt(owner).trailingCommas ? list : list.replace(/,\n$/, "\n");
  // The closing parenthesis is part of the edit, so that its line is indented too.
  draft.replace({ file, start: parameters.pos, end: file.text.indexOf(")", parameters.end) + 1 }, `${text})`);
}

function startBodyWith(draft: Draft, { body }: Constructor, code: string): void {
  if (!code) return;
  const [first] = body.statements;
  const call = body.statements.find(superCallAt);
  const file = body.getSourceFile();
  if (call) insertAfter(draft, call, code);
  else if (first) insertBefore(draft, first, code);
  else {
    const comments = codeOf({ file, start: body.getStart() + 1, end: body.end - 1 }).trim();
    draft.replace(spanOf(body), blockOf(draft, [comments, code].filter(Boolean).join("\n"), body));
  }
}

function addConstructor(
  draft: Draft,
  node: ClassNode,
  { declared, position, statements, replaced }: Addition,
): void {
  const [signature] = constructSignaturesOf(draft.project, node);
  const inherited = signature ? forwardedParameters(draft, signature, node) : [];
  const data = {
    parameters: parameterList(
      draft,
      inherited.map((parameter) => parameter.declared).toSpliced(position, 0, declared),
      node,
      declared.includes("\n"),
    ),
    hasBase: extendsOf(node) !== undefined,
    arguments: inherited.map(({ passed }) => passed).join(", "),
    statements: statements.join("\n"),
  };
  const access =
    signature?.declaration && ts.isConstructorDeclaration(signature.declaration)
      ? accessibilityOf(signature.declaration)
      : "public";
  const code =
    (access === "public" ? "" : `${access} `) + draft.render("inject-dependency/constructor", data, node);
  const last = lastOfHead(node);
  if (replaced && replaced === last) {
    draft.highlights.push(draft.replace(spanWithComments(replaced), code));
    return;
  }
  if (replaced) remove(draft, replaced);
  addMembers(draft, node, code, last);
}
