// Gives a class's constructor one more parameter, or the class its first constructor.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addToList } from "../../engine/codegen/edits/lists";
import { addMembers, lastOfHead } from "../../engine/codegen/edits/members";
import { insertAfter, remove, styled } from "../../engine/codegen/edits/statements";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { type ClassNode, extendsOf } from "../../engine/semantics/hierarchy";
import {
  constructSignaturesOf,
  inheritsUnknownConstructor,
  ownConstructorsOf,
} from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import { startsLine } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { refuse } from "../../engine/syntax/nodes";
import {
  type Constructor,
  constructorOf,
  fieldNamed,
  storeAt,
  superCallAt,
} from "../../engine/transforms/constructors/fields";
import { startBodyWith } from "../../engine/transforms/constructors/prologue";

export interface Addition {
  /** `private readonly mailer: Mailer = new SmtpMailer()` */
  readonly declared: string;
  /** As an overload has it. */
  readonly typed: string;
  readonly position: number;
  /** What the body starts with, behind `super`. */
  readonly statements: readonly string[];
  /** Whether they may wait until the other parameters are stored. */
  readonly mayFollowStores?: boolean;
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

export function addParameter(draft: Draft, node: ClassNode, addition: Addition): void {
  if (/(?<!["'.])\bthis\b(?![:"'])/.test(addition.typed))
    refuse(node, "Its type depends on `this`, which a parameter of the constructor cannot name.");
  const owner = constructorOf(node);
  if (!owner) return addConstructor(draft, node, addition);
  if (addition.replaced) remove(draft, addition.replaced);
  const overloads = ownConstructorsOf(node).filter((ownConstructor) => ownConstructor !== owner);
  extendOverloads(draft, owner, overloads, addition.typed);
  addToList(draft, owner, owner.parameters, [addition.declared], addition.position);
  const store =
    addition.mayFollowStores && addition.statements.length > 0 ? lastPlainStoreOf(owner) : undefined;
  if (store) insertAfter(draft, store, styled(draft, addition.statements.join("\n"), store));
  else startBodyWith(draft, owner, addition.statements);
}

/** The end of the run of `this.a = a` with which the body starts. */
function lastPlainStoreOf({ body: { statements }, parent }: Constructor): ts.Statement | undefined {
  const rest = statements.slice(statements.findIndex(superCallAt) + 1);
  const end = rest.findIndex((statement) => {
    const store = storeAt(statement);
    return (
      !store ||
      !ts.isIdentifier(store.value) ||
      !fieldNamed(parent, store.name) ||
      !startsLine(statement.getSourceFile(), statement.getStart())
    );
  });
  return (end < 0 ? rest : rest.slice(0, end)).at(-1);
}

/** Adds the parameter to the overloads that take all the others. */
export function extendOverloads(
  draft: Draft,
  owner: ts.SignatureDeclaration,
  overloads: readonly ts.SignatureDeclaration[],
  typed: string,
): void {
  const complete = overloads.filter(({ parameters }) => parameters.length === owner.parameters.length);
  if (overloads.length > 0 && complete.length === 0)
    refuse(owner, "No overload takes all the parameters, so none has a place for one more.");
  for (const overload of complete) addToList(draft, overload, overload.parameters, [typed]);
}

function addConstructor(
  draft: Draft,
  node: ClassNode,
  { declared, position, statements, replaced }: Addition,
): void {
  const [signature] = constructSignaturesOf(draft.project, node);
  const inherited = signature ? forwardedParameters(draft, signature, node) : [];
  const data = {
    parameters: inherited
      .map((parameter) => parameter.declared)
      .toSpliced(position, 0, declared)
      .join(", "),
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
