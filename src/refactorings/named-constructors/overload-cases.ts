import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { wordFor } from "../../engine/codegen/printing/constants";
import { type Constant, constantAt, constantsOfType } from "../../engine/patterns/branching/constants";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { docCommentOf } from "../../engine/syntax/comments";
import { isInJavaScript, isWritten } from "../../engine/syntax/nodes";
import type { Constructor } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import type { Knowledge } from "../../engine/transforms/specialise/knowledge";
import { type Case, type Cases, specialisedFor } from "./cases";
import { namesForValue } from "./names";

export function overloadCases(project: Project, owner: Constructor): Cases {
  const { checker } = project;
  const overloads = ownConstructorsOf(owner.parent).filter((ownConstructor) => ownConstructor !== owner);
  const cases = overloads.map((overload) => caseFor(project, owner, overload, overloads));
  const { sites } = usesOf(project, owner.parent);
  // With an argument of type `any` the compiler picks the first overload, whatever the value will be.
  const isCertain = (site: ts.NewExpression): boolean =>
    !isInJavaScript(site) &&
    !site.arguments?.some((argument) => checker.getTypeAtLocation(argument).flags & ts.TypeFlags.Any);
  const caseOf = new Map(
    sites.filter(isCertain).flatMap((site) => {
      const resolved = cases.find(
        ({ signature }) => signature === checker.getResolvedSignature(site)?.declaration,
      );
      return resolved ? [[site, resolved] as const] : [];
    }),
  );
  const unsure = sites.find((site) => !caseOf.has(site));
  const obstacle = unsure
    ? `only run time tells which overload is meant (${project.where(unsure)})`
    : obstacleIn(project, owner, cases);
  return { owner, cases, caseOf, obstacle };
}

function caseFor(
  project: Project,
  owner: Constructor,
  overload: ts.ConstructorDeclaration,
  all: readonly ts.ConstructorDeclaration[],
): Case {
  const { checker } = project;
  const constants = new Map<number, Constant>();
  const given = new Map<ts.Node, Knowledge>();
  for (const [position, declared] of overload.parameters.entries()) {
    const { listed, isClosed } = constantsOfType(project, checker.getTypeAtLocation(declared));
    if (isClosed && listed.length === 1 && listed[0] && !declared.questionToken)
      constants.set(position, listed[0]);
  }
  for (const [position, parameter] of owner.parameters.entries()) {
    const declared = overload.parameters[position];
    const fallback = parameter.initializer
      ? constantAt(project, parameter.initializer)
      : { value: undefined };
    const value = declared ? constants.get(position) : fallback;
    // Without strict null checks, the type of an optional parameter does not tell that it may be missing.
    const isVague =
      declared?.questionToken &&
      checker.isTypeAssignableTo(checker.getUndefinedType(), checker.getStringType());
    const type = declared && !isVague ? checker.getTypeAtLocation(declared) : undefined;
    given.set(parameter, {
      ...(value ?? { excluded: [] }),
      type: parameter.initializer ? type?.getNonNullableType() : type,
    });
  }
  const isFixed = overload.parameters.every(
    ({ questionToken, dotDotDotToken }) => !questionToken && !dotDotDotToken,
  );
  return {
    preferredNames: preferredNamesFor(overload, all, constants),
    signature: overload,
    specialised: specialisedFor(project, owner, given, isFixed ? overload.parameters.length : undefined),
    constants,
    taken: [...overload.parameters.keys()].filter((position) => !constants.has(position)),
  };
}

function obstacleIn(project: Project, owner: Constructor, cases: readonly Case[]): string | undefined {
  const isPlain = ({ name, dotDotDotToken }: ts.ParameterDeclaration): boolean =>
    ts.isIdentifier(name) && !dotDotDotToken;
  if (
    ![owner, ...cases.map(({ signature }) => signature)].every(({ parameters }) => parameters.every(isPlain))
  )
    return "it takes its arguments as a list or apart";
  const writes = owner.parameters.flatMap((parameter) => usesOfLocal(project, parameter).filter(isWritten));
  const write = writes.find((use) => cases.some(({ specialised }) => specialised.alive.has(use)));
  if (write) return `it assigns to \`${write.getText()}\``;
  const computed = owner.parameters.find(
    ({ initializer }) =>
      initializer && !constantAt(project, initializer) && !/^(\[\]|\{\})$/.test(initializer.getText()),
  );
  if (computed) return `the default value of \`${computed.name.getText()}\` is computed`;
  return cases.some(({ specialised }) => !specialised.constructs) ? "an overload always throws" : undefined;
}

function preferredNamesFor(
  overload: ts.ConstructorDeclaration,
  all: readonly ts.ConstructorDeclaration[],
  constants: ReadonlyMap<number, Constant>,
): string[] {
  const [fixed] = [...constants].filter(
    ([, { value }]) => typeof value === "string" || typeof value === "number",
  );
  if (fixed) {
    const parameter = overload.parameters[fixed[0]]?.name.getText() ?? "";
    return namesForValue(wordFor(fixed[1], parameter), parameter, docCommentOf(overload));
  }
  const { parameters } = overload;
  if (parameters.length === 0) return ["empty", "create"];
  const others = all.filter((constructor) => constructor !== overload);
  const isShared = (parameter: ts.ParameterDeclaration, other: ts.ConstructorDeclaration): boolean =>
    other.parameters.some((theirs) => theirs.getText() === parameter.getText());
  const telling = parameters.filter((parameter) => !others.every((other) => isShared(parameter, other)));
  const required = telling.filter(({ questionToken }) => !questionToken);
  const named = (required.length > 0 ? required : telling.length > 0 ? telling : parameters).slice(0, 4);
  const words = named.map(({ name }) => pascalCase(name.getText()));
  const byNames = words.every(({ length }) => length === 1) ? words.join("") : words.slice(0, 2).join("And");
  const namesOf = (list: readonly ts.ParameterDeclaration[]): string =>
    list.map(({ name }) => name.getText()).join();
  const namesakes = others.filter((other) => namesOf(other.parameters) === namesOf(parameters));
  const isNamesake = namesakes.length > 0;
  const unlike = named.filter((parameter) => !namesakes.every((other) => isShared(parameter, other)));
  const typed = (unlike.length > 0 ? unlike : named).slice(0, 2);
  const byTypes = [...new Set(typed.map(({ type }) => typeWord(type)))].join("And");
  const isVague = isNamesake || /^(Value|Arg\d*|Input|Source|Other|Data|[A-Z])$/.test(byNames);
  return (isVague ? [byTypes, byNames] : [byNames, byTypes]).map((word) => `from${word}`);
}

function typeWord(type: ts.TypeNode | undefined): string {
  if (type && ts.isTypeOperatorNode(type)) return typeWord(type.type);
  if (!type) return "Value";
  if (ts.isArrayTypeNode(type) || ts.isTupleTypeNode(type)) return "Array";
  if (ts.isFunctionTypeNode(type)) return "Function";
  if (ts.isTypeLiteralNode(type)) return "Object";
  return pascalCase(/^[\p{L}\d_$.]+/u.exec(type.getText())?.[0].split(".").at(-1) ?? "Value");
}
