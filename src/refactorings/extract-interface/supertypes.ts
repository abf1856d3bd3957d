// What the interface extends, so that it need not repeat members that have a type already.
import { ts } from "ts-morph";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { angled } from "../../engine/codegen/signatures/type-parameters";
import { quoted } from "../../engine/codegen/templates/restyle";
import type { Project } from "../../engine/project/project";
import { type ClassNode, extendsOf, typeDeclarationAt } from "../../engine/semantics/hierarchy";
import { isReadonly, keyOf, type Member, membersOf } from "../../engine/semantics/members";
import { isErrorType } from "../../engine/syntax/compiler-internals";
import { stringLiteral } from "../../engine/syntax/names";
import { contains } from "../../engine/syntax/nodes";
import type { Classes } from "./classes";

/** Up to this many inherited members are spelled out, which leaves the interface independent of the base class. */
const mostInherited = 5;

export interface Supertype {
  /** In the first class's `extends` or `implements` clause. */
  readonly node: ts.ExpressionWithTypeArguments;
  /** The members that it stands for. */
  readonly keys: readonly string[];
  /** Of a base class: whether the interface takes it whole, all that is public, or just those members. */
  readonly extent: "whole" | "public" | "listed";
}

export function supertypesFor(project: Project, classes: Classes, wanted: readonly string[]): Supertype[] {
  const { checker } = project;
  const [target] = classes;
  const members = membersOf(project, target).filter(({ isPublic }) => isPublic);
  const isOwn = ({ declarations }: Member): boolean => declarations.some((node) => contains(target, node));
  const isOfLibrary = ({ declarations }: Member): boolean =>
    declarations.every((node) => project.isLibrary(node.getSourceFile()));
  const isComplete = members.every((member) => wanted.includes(member.key) || isOfLibrary(member));
  const shared = heritageOf(target).filter((node) =>
    classes.every((other) => heritageOf(other).some((type) => type.getText() === node.getText())),
  );

  const interfaces = shared.flatMap((node): Supertype[] => {
    const promised = node === extendsOf(target) ? [] : checker.getTypeAtLocation(node).getProperties();
    const pairs = promised.map((symbol) => ({
      symbol,
      member: members.find(({ key }) => key === keyOf(symbol)),
    }));
    const isWanted = pairs.every(({ member }) => isComplete || (member && wanted.includes(member.key)));
    const keys = pairs.flatMap(({ symbol, member }) =>
      member && isPromised(project, member, symbol) ? member.key : [],
    );
    // What an interface that cannot be resolved promises is among the members, whichever they are.
    const isUnresolved = node !== extendsOf(target) && isErrorType(checker.getTypeAtLocation(node));
    return (isUnresolved ? isComplete : isWanted && promised.length > 0)
      ? [{ node, keys, extent: "whole" }]
      : [];
  });

  const base = shared.find((node) => node === extendsOf(target));
  const inherited = members.filter((member) => !isOwn(member) && wanted.includes(member.key));
  const keys = inherited.map(({ key }) => key);
  const isNew = (key: string): boolean => !interfaces.some((other) => other.keys.includes(key));
  if (!base || keys.filter(isNew).length <= mostInherited || inherited.every(isOfLibrary)) return interfaces;
  const ofBase = checker.getTypeAtLocation(base).getProperties().map(keyOf);
  const isPublic = (key: string): boolean => members.some((member) => member.key === key);
  const takesAll = ofBase.filter(isPublic).every((key) => wanted.includes(key));
  const extent = !takesAll ? "listed" : ofBase.every(isPublic) ? "whole" : "public";
  const listed = extent === "listed" ? keys.filter((key) => !key.startsWith("[")) : keys;
  return [{ node: base, keys: listed, extent }, ...interfaces];
}

/** An interface that extended a class with private members could be implemented only by its subclasses. */
export function supertypeCode(draft: Draft, { node, keys, extent }: Supertype, at: Destination): string {
  const declaration = typeDeclarationAt(draft.project, node.expression);
  const name = declaration ? refer(draft, declaration, at, "type") : copyCode(draft, node.expression, at);
  const type = name + angled(node.typeArguments?.map((argument) => copyCode(draft, argument, at)) ?? []);
  if (extent === "whole") return type;
  const picked = keys.map((key) => quoted(stringLiteral(key), draft.styleAt(at).quote)).join(" | ");
  return `Pick<${type}, ${extent === "public" ? `keyof ${type}` : picked}>`;
}

function heritageOf({
  heritageClauses = ts.factory.createNodeArray(),
}: ClassNode): ts.ExpressionWithTypeArguments[] {
  return heritageClauses.flatMap(({ types }) => [...types]);
}

/** Whether the class's member says no more than an interface's does. */
function isPromised({ checker }: Project, member: Member, promised: ts.Symbol): boolean {
  const isAsRequired = member.isOptional || !(promised.flags & ts.SymbolFlags.Optional);
  const isAsWritable = !member.canWrite || !isReadonly(promised);
  const [declared, other] = [member.symbol, promised].map((symbol) => checker.getTypeOfSymbol(symbol)) as [
    ts.Type,
    ts.Type,
  ];
  const isAlike =
    checker.isTypeAssignableTo(other, declared) ||
    checker.typeToString(other) === checker.typeToString(declared);
  return isAsRequired && isAsWritable && isAlike;
}
