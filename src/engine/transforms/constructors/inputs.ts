// The parameters of the constructor that is left.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { capturesOf } from "../../semantics/captures";
import { effectsOf, isMovableInTime } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { localSymbolAt, symbolAt, symbolOf } from "../../semantics/symbols";
import { isErased, isInDocComment } from "../../syntax/identifiers";
import {
  contains,
  enclosingFunction,
  isParameterProperty,
  isWritten,
  nameText,
  refuse,
} from "../../syntax/nodes";
import { remaining, standInFor } from "../specialise/rewrites";
import type { Division, FactoryWork } from "./division";
import { fieldNamed, isDataAccess, storeAt, superCallAt } from "./fields";
import { accessesIn } from "./instance-needs";
import type { SpecialisedBody } from "./specialised-body";

/** A value that the factory hands to the constructor. */
export type ConstructorInput =
  | {
      readonly kind: "field";
      readonly name: string;
      readonly symbol: ts.Symbol | undefined;
      readonly declaration: ts.PropertyDeclaration | ts.ParameterDeclaration | undefined;
      /** Where the constructor first set it. */
      readonly position: number;
      /** Whether the constructor did not always set it. */
      readonly mayBeAbsent: boolean;
    }
  | { readonly kind: "super"; readonly name: string; readonly argument: ts.Expression }
  /** A variable that the statements that stay use. */
  | {
      readonly kind: "carried";
      readonly name: string;
      readonly declaration: ts.NamedDeclaration;
      readonly use: ts.Node;
    };

export type FieldInput = Extract<ConstructorInput, { kind: "field" }>;

/** Without the marks of a private member. */
export function plainName({ name }: ConstructorInput): string {
  return name.replace(/^[#_]+(?=\p{L})/u, "").replace(/^#/, "");
}

/** More parameters than this are easy to mix up. */
const mostPositional = 6;

/** Whether the constructor takes the values of its fields in one object. */
export function takesFieldsAsObject(inputs: readonly ConstructorInput[]): boolean {
  return inputs.filter(isPlainField).length > mostPositional;
}

/** Whether it is for a field that is no parameter property. */
export function isPlainField(input: ConstructorInput): input is FieldInput {
  return input.kind === "field" && !(input.declaration && ts.isParameter(input.declaration));
}

export function constructorInputsOf(project: Project, division: Division): ConstructorInput[] {
  const call = division.superStep && superCallAt(division.superStep);
  const parameters = (call && project.checker.getResolvedSignature(call)?.parameters) ?? [];
  const computed = (call?.arguments ?? []).filter((argument) => {
    const isFixed =
      capturesOf(project, [argument]).inputs.length === 0 && isMovableInTime(effectsOf(project, [argument]));
    if (ts.isSpreadElement(argument) && !ts.isIdentifier(argument.expression))
      refuse(argument, "It spreads a computed list into `super`.");
    return !isFixed && !ts.isSpreadElement(argument);
  });
  const forBase = computed.map((argument): ConstructorInput => {
    const spelled = ts.isIdentifier(argument)
      ? argument.text
      : parameters[call?.arguments.indexOf(argument) ?? 0]?.name;
    return { kind: "super", name: spelled ?? "value", argument };
  });
  const staying = [
    ...(call?.arguments.filter((argument) => !computed.includes(argument)) ?? []),
    ...division.keptSteps,
    ...division.tail,
  ];
  return [...forBase, ...fieldInputs(project, division), ...carriedInputs(project, division, staying)];
}

/** The variable that an expression just reads, if that keeps its value from there on. */
export function variableReadBy(
  project: Project,
  specialised: SpecialisedBody,
  expression: ts.Node,
): ts.NamedDeclaration | undefined {
  const read = standInFor(expression, specialised.rewrites);
  const declaration = ts.isIdentifier(read) ? localSymbolAt(project, read)?.valueDeclaration : undefined;
  return declaration &&
    contains(specialised.owner, declaration) &&
    !changesAfter(project, specialised, declaration, read.pos)
    ? declaration
    : undefined;
}

export function changesAfter(
  project: Project,
  specialised: SpecialisedBody,
  declaration: ts.Node,
  offset: number,
): boolean {
  return usesOfLocal(project, declaration).some(
    (use) =>
      isWritten(use) &&
      specialised.alive.has(use) &&
      (use.pos > offset || enclosingFunction(use) !== specialised.owner),
  );
}

/** Of a parameter property, too, only the uses of the parameter. */
export function usesOfLocal(project: Project, declaration: ts.Node): ts.Node[] {
  const name = nameText(declaration);
  if (!isParameterProperty(declaration))
    return referencesTo(project, declaration).filter((use) => !isInDocComment(use));
  const uses = capturesOf(project, [
    declaration.parent.body ?? declaration,
    ...declaration.parent.parameters.filter((parameter) => parameter !== declaration),
  ]);
  return [...(uses.inputs.find((input) => input.name === name)?.uses ?? [])];
}

function fieldInputs(project: Project, { owner, works, initialised }: Division): FieldInput[] {
  const accessesOf = ({ specialised, before }: FactoryWork): ts.PropertyAccessExpression[] =>
    accessesIn(specialised, [...initialised, ...before]).filter((access) => isDataAccess(project, access));
  const accesses = works
    .flatMap(accessesOf)
    .sort((a, b) => Number(isWritten(b)) - Number(isWritten(a)) || a.pos - b.pos);
  const given = [...owner.parameters.filter(isParameterProperty), ...initialised];
  const names = new Set([
    ...given.map(({ name }) => name.getText()),
    ...accesses.map(({ name }) => name.text),
  ]);
  return [...names].map((name) => {
    const declaration = fieldNamed(owner.parent, name);
    const access = accesses.find((other) => other.name.text === name);
    const symbol = access ? symbolAt(project, access) : declaration && symbolOf(project, declaration);
    const isGiven = given.some((other) => other === declaration);
    const isProved = !!declaration && mustBeSet(project, declaration);
    const isSetBy = (work: FactoryWork): boolean =>
      isProved
        ? accessesOf(work).some((other) => other.name.text === name && isWritten(other))
        : work.specialised.returnsIn(work.before).length === 0 &&
          surelySets(work.specialised, work.before, name);
    const position = isGiven || !access ? (owner.body.statements.find(superCallAt)?.end ?? 0) : access.end;
    return {
      kind: "field",
      name,
      symbol,
      declaration,
      position,
      mayBeAbsent: !isGiven && !works.every(isSetBy),
    };
  });
}

/** Whether the compiler sees to it that the constructor sets the field. */
function mustBeSet({ checker }: Project, field: ts.PropertyDeclaration | ts.ParameterDeclaration): boolean {
  const isExcused = field.questionToken ?? (field as ts.PropertyDeclaration).exclamationToken;
  return (
    !isExcused &&
    !!field.type &&
    !checker.isTypeAssignableTo(checker.getUndefinedType(), checker.getTypeAtLocation(field))
  );
}

export function surelySets(specialised: SpecialisedBody, code: readonly ts.Node[], name: string): boolean {
  const sets = (...parts: (ts.Node | undefined)[]): boolean =>
    parts.every((part) => part && surelySets(specialised, [part], name));
  return remaining(code, specialised.rewrites).some((step) => {
    if (ts.isIfStatement(step)) return sets(step.thenStatement, step.elseStatement);
    if (ts.isTryStatement(step)) return sets(step.tryBlock, step.catchClause?.block ?? step.tryBlock);
    if (ts.isSwitchStatement(step)) {
      const { clauses } = step.caseBlock;
      return (
        clauses.some(ts.isDefaultClause) &&
        sets(...clauses.filter((clause) => clause.statements.length > 0 || clause === clauses.at(-1)))
      );
    }
    return ts.isThrowStatement(step) || storeAt(step)?.name === name;
  });
}

function carriedInputs(
  project: Project,
  { owner, works }: Division,
  staying: readonly ts.Node[],
): ConstructorInput[] {
  const { inputs, outputs, functionBound } = capturesOf(project, staying);
  const counted = functionBound.find(ts.isIdentifier);
  if (counted) refuse(counted, "It uses `arguments` together with the instance.");
  const [hoisted] = outputs;
  if (hoisted)
    refuse(hoisted.declaration, `\`${hoisted.name}\` needs the instance, but is used before that exists.`);
  return inputs
    .filter(({ declaration }) => contains(owner, declaration))
    .map(({ name, declaration, uses }) => {
      const [use = declaration] = uses.filter((node) => !isErased(node));
      if (use === declaration || ts.isClassDeclaration(declaration))
        refuse(
          declaration,
          `\`${name}\` is a local type that both the factory and the constructor would need.`,
        );
      const moved = usesOfLocal(project, declaration).filter((node) => !uses.includes(node));
      const isShared =
        moved.some((node) => enclosingFunction(node) !== owner) &&
        [...uses, ...moved.filter((node) => enclosingFunction(node) !== owner)].some(isWritten);
      if (
        isShared ||
        works.some(({ after, specialised }) =>
          specialised.nodesIn(after).some((node) => moved.includes(node) && [...uses, node].some(isWritten)),
        )
      )
        refuse(
          declaration,
          `\`${name}\` is a variable that both the factory and the constructor would change or watch.`,
        );
      return { kind: "carried", name, declaration, use };
    });
}
