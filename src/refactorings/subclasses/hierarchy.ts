// Whether a class can be split by its type code, and into which cases.
import { ts } from "ts-morph";
import { attempt, Refusal } from "../../engine/errors";
import { type Branching, nameOfFunction } from "../../engine/patterns/branching/branchings";
import { holderOf } from "../../engine/patterns/branching/tests";
import { mayEscapeItsType } from "../../engine/patterns/branching/unchecked-values";
import type { TypeCode } from "../../engine/patterns/type-codes";
import type { Project } from "../../engine/project/project";
import { hiddenMemberUses } from "../../engine/semantics/access";
import { usesOf } from "../../engine/semantics/class-uses";
import { describeLimit, isCertain, remainingCallers } from "../../engine/semantics/constructor-access";
import { constructionCodeOf, lineageOf } from "../../engine/semantics/hierarchy";
import { expressionsRunBy } from "../../engine/semantics/load-time";
import { instanceObserversOf, type Observer } from "../../engine/semantics/observers";
import { qualified, referencesTo, referencesToMember } from "../../engine/semantics/references";
import { declaredName } from "../../engine/semantics/symbols";
import {
  contains,
  isStatic,
  isThis,
  isWritten,
  nameText,
  placeOf,
  refuse,
  thisOwnerOf,
} from "../../engine/syntax/nodes";
import type { Operation } from "../../engine/transforms/branching/case-body";
import { type Family, familyOf } from "../../engine/transforms/branching/family";

/** With a fallback the class stays concrete, and serves the values that have no subclass. */
export function casesOf(project: Project, code: TypeCode): Family {
  requireFixed(project, code);
  requireOwnConstruction(project, code);
  const all = familyOf(project, code.branchings, "state");
  const left = all.operations.flatMap((operation) => {
    const obstacle = obstacleIn(project, operation);
    const { owner } = operation.subject;
    return obstacle
      ? { node: holderOf(owner), reason: `\`${nameOfFunction(owner)}\` keeps its branches. ${obstacle}` }
      : [];
  });
  const moving = code.branchings.filter(
    ({ owner }) => !left.some(({ node }) => contains(owner, node) || contains(node, owner)),
  );
  if (left[0] && moving.length === 0) throw new Refusal(left[0].reason, placeOf(left[0].node));
  // An error for another value has to wait for the method's call, if such a value can come.
  const keepsUnknown =
    all.rejection?.readsHolder || all.subjects.some((subject) => mayEscapeItsType(project, subject));
  const isOpen = keepsUnknown || !all.isClosed;
  const kept = familyOf(project, moving, "state", isOpen);
  const family = (!isOpen && kept.fallback && withOneRejection(project, kept, moving)) || kept;
  requireSetFirst(project, code, family);
  return { ...family, left: [...family.left, ...left] };
}

/** Where each method has an error of its own for a value that cannot come, the factory throws the first of them. */
function withOneRejection(
  project: Project,
  family: Family,
  branchings: readonly Branching[],
): Family | undefined {
  const parts = branchings.map((branching) => attempt(() => familyOf(project, [branching], "state")));
  const rejection = parts.find((part) => part?.rejection && !part.rejection.readsHolder)?.rejection;
  if (!rejection || parts.some((part) => part?.fallback)) return undefined;
  return {
    ...family,
    operations: family.operations.map((operation) => ({
      ...operation,
      bodies: operation.bodies.slice(0, -1),
    })),
    cases: family.cases.filter(({ values }) => values.length > 0),
    fallback: undefined,
    rejection,
  };
}

function obstacleIn(project: Project, { region, bodies, subject }: Operation): string | undefined {
  const isAlive = (node: ts.Node): boolean => bodies.some(({ alive }) => alive.has(node));
  if (region.fragment.captures.functionBound.some(isAlive))
    return "`super` would mean another class in a subclass.";
  if (isStatic(thisOwnerOf(subject.tests[0].read) ?? subject.owner)) return "It is static.";
  const hidden = hiddenMemberUses(project, region.code).find(({ use, name, member }) => {
    const { parent } = use;
    const isOwn = !ts.isPropertyAccessExpression(parent) || isThis(parent.expression) || isStatic(member);
    return isAlive(use) && !ts.isNewExpression(use) && (name.startsWith("#") || !isOwn);
  });
  return hidden && `A subclass could not reach \`${hidden.use.parent.getText()}\`.`;
}

function requireFixed(project: Project, { host, name, declaration, initialisation }: TypeCode): void {
  const writes = declaration ? referencesToMember(project, declaration).map(qualified).filter(isWritten) : [];
  const setsIt = ({ kind, node }: Observer): boolean =>
    kind === "mutation" &&
    (ts.isPropertyAccessExpression(node)
      ? nameText(node) === name
      : !ts.isCallExpression(node) ||
        node.arguments.slice(1).some((source) => mayName(project, source, name)));
  const write = [
    ...writes,
    ...instanceObserversOf(project, host)
      .filter(setsIt)
      .map(({ node }) => node),
  ].find((node) => !contains(initialisation, node));
  if (write)
    refuse(
      write,
      `This may set \`${name}\`, and an object cannot change its class. state is for a field that changes.`,
    );
}

/** Whether an argument of `Object.assign` or its like is, or has, that key. */
function mayName({ checker }: Project, source: ts.Expression, name: string): boolean {
  const type = checker.getTypeAtLocation(source);
  if (type.isStringLiteral()) return type.value === name;
  return !ts.isObjectLiteralExpression(source) || !!type.getProperty(name);
}

/** Every instance has to come from the factory, and nobody may mind its class. */
function requireOwnConstruction(project: Project, { host }: TypeCode): void {
  const name = declaredName(host);
  const { sites } = usesOf(project, host);
  const limit = remainingCallers(project, host, sites).find(
    (other) => isCertain(other) || other.kind === "value" || other.kind === "decorated",
  );
  if (limit)
    refuse(
      host,
      `Not every \`${name}\` would come from the factory: ${describeLimit(project, host, limit)}.`,
    );
  const prototype = referencesTo(project, host).find(
    (use) => nameText(qualified(use).parent) === "prototype",
  );
  const observer = instanceObserversOf(project, host).find(
    ({ kind, node }) =>
      kind === "class" && !ts.isBinaryExpression(node) && !/^expect\b|InstanceOf\(/.test(node.getText()),
  );
  const exact = prototype ?? observer?.node;
  if (exact) refuse(exact, `This counts on the class being \`${name}\` itself, and not a subclass.`);
  const early = expressionsRunBy(project, host).find((node) => sites.some((site) => site === node));
  if (early) refuse(early, `This runs while \`${name}\` is being defined, before it could have subclasses.`);
}

/** A method that runs before the field is set takes another branch than its subclass would. */
function requireSetFirst(
  project: Project,
  { host, name, initialisation }: TypeCode,
  { operations }: Family,
): void {
  const { target = ts.ScriptTarget.Latest, useDefineForClassFields = target >= ts.ScriptTarget.ES2022 } =
    project.optionsOf(host.getSourceFile().fileName);
  const isParameter = ts.isParameter(initialisation);
  const earlier = [
    ...lineageOf(project, host).slice(1).flatMap(constructionCodeOf),
    ...(isParameter && !useDefineForClassFields
      ? []
      : constructionCodeOf(host).filter(ts.isPropertyDeclaration)),
    ...(isParameter
      ? []
      : (initialisation.parent as ts.Block).statements.filter(({ end }) => end <= initialisation.pos)),
  ];
  const methods = operations.map(({ subject }) => nameOfFunction(subject.owner));
  const call = earlier
    .flatMap((part) => expressionsRunBy(project, part))
    .find(
      (node) =>
        ts.isPropertyAccessExpression(node) && isThis(node.expression) && methods.includes(node.name.text),
    );
  if (call) refuse(call, `\`${call.getText()}\` runs before \`${name}\` is set.`);
}
