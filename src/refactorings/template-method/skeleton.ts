import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { extendsOf, instanceTypeOf } from "../../engine/semantics/hierarchy";
import { referencesTo } from "../../engine/semantics/references";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import {
  contains,
  enclosingFunction,
  hasModifier,
  isInJavaScript,
  isWithin,
  nameText,
  pathOf,
  refuse,
} from "../../engine/syntax/nodes";
import type { Extraction } from "../../engine/transforms/extract-function/extraction";
import { expressionOf } from "../../engine/transforms/extract-function/fragment";
import { explain, type Obstacle, obstaclesTo } from "../../engine/transforms/extract-function/obstacles";
import { expressionTypeOf } from "../../engine/transforms/extract-function/result";
import { untypedArrayName } from "../../engine/transforms/extract-function/types";
import { requireBindable } from "../../engine/transforms/members/bind-uses";
import { align, type Difference, partsOf, shapeOf, type Step } from "./alignment";
import { hooksFor } from "./awaits";
import { type SharedMember, SharedMembers } from "./members";
import { areSameTypes, isSameType } from "./shared-types";
import type { Method, Methods } from "./siblings";
import { Variables } from "./variables";

/** The same method of several classes, as common steps with hooks between them. */
export interface Skeleton {
  readonly methods: Methods;
  readonly steps: readonly Step[];
  readonly hooks: readonly Extraction[];
  /** Further places for one of the hooks: the same expression again, in every class. */
  readonly repeats: ReadonlyMap<Extraction, Extraction>;
  readonly members: readonly SharedMember[];
}

/** A step that turns out not to work in a base class counts as differing, and the methods are lined up anew. */
export function skeletonOf(project: Project, given: Methods, allowsVariations = true): Skeleton {
  const leader = given.reduce((a, b) => (b.parameters.length > a.parameters.length ? b : a));
  const methods = [leader, ...given.filter((method) => method !== leader)] as const;
  const excluded = new Set<ts.Node>();
  const members = new SharedMembers(project, methods);
  const head = headOf(project, methods);
  if (!members.allows(head.parts[0] ?? []))
    refuse(methods[0], "A default value needs a member that the classes do not share.");
  for (let obstacle: Obstacle | undefined; ;) {
    const { steps, differences } = align(
      project,
      methods.map(({ body }) => body),
      { excluded, allowsVariations },
    );
    const variables = new Variables(project, methods, differences);
    if (!variables.pairAlong(head)) refuse(methods[0], "The methods' parameters do not line up.");
    const unfit = steps.find(
      (step) =>
        !members.allows(step.parts[0] ?? []) ||
        !variables.pairAlong(step) ||
        returnsOwnType(project, step) ||
        declaresForOneHook(project, step, differences),
    );
    if (unfit && excluded.add(unfit.nodes[0] ?? methods[0])) continue;
    if (steps.length === 0 && obstacle)
      refuse(obstacle.at, `${explain(obstacle)} That leaves the methods no step to share.`);
    if (steps.every(onlyHandsOn)) return { methods, steps: [], hooks: [], repeats: new Map(), members: [] };

    for (const difference of differences) variables.pairAcross(difference);
    const hooks = differences.flatMap((difference) => hooksFor(project, difference, variables));
    const inherited = differences
      .flat()
      .flatMap(({ captures }) => captures.functionBound)
      .find(({ parent }) => parent.getText() === `super.${nameText(methods[0])}`);
    if (inherited)
      refuse(inherited, `\`${inherited.parent.getText()}\` would mean something else in a hook.`);
    [obstacle] = hooks.flatMap((hook) => [...obstaclesToHook(project, hook), ...returnsBeside(hook, hooks)]);
    const joining = obstacle ? stepsInTheWay(obstacle, steps) : hooks.flatMap(trivialReturnBehind);
    for (const node of joining) excluded.add(node);
    if (joining.length > 0) continue;
    for (const method of hooks.length > 0 ? methods : []) requireBindable(project, method);
    requireOneResultType(project, methods);
    const used = members.usedBy([head, ...steps].flatMap(({ parts }) => parts[0] ?? []));
    const repeats = repeatsAmong(project, hooks);
    return { methods, steps, hooks: hooks.filter((hook) => !repeats.has(hook)), repeats, members: used };
  }
}

/** Each hook that another can stand for: the one whose place asks for the narrowest type. */
function repeatsAmong(project: Project, hooks: readonly Extraction[]): Map<Extraction, Extraction> {
  const { checker } = project;
  const codeIn = ({ fragments }: Extraction): string =>
    fragments.map(({ code }) => code[0]?.getText()).join("\n");
  const typeOf = ({ fragments }: Extraction): ts.Type =>
    expressionTypeOf(checker, fragments[0].code[0] as ts.Expression);
  const plain = hooks.filter(({ fragments, inputs }) => expressionOf(fragments[0]) && inputs.length === 0);
  return new Map(
    plain.flatMap((hook) => {
      const same = plain.filter((other) => codeIn(other) === codeIn(hook));
      const kept = same.find((one) =>
        same.every((other) => checker.isTypeAssignableTo(typeOf(one), typeOf(other))),
      );
      return kept && kept !== hook ? [[hook, kept]] : [];
    }),
  );
}

/** `return result;` is no work that a base class could take off anybody. */
function onlyHandsOn({ nodes: [first] }: Step): boolean {
  return !!first && ts.isReturnStatement(first) && (!first.expression || ts.isIdentifier(first.expression));
}

/** What the inherited method promises each class, if there is one. */
export function promisedResults(project: Project, methods: Methods): ts.Type[] {
  const { checker } = project;
  const isAsync = hasModifier(methods[0], ts.SyntaxKind.AsyncKeyword);
  return methods.flatMap(({ parent }) => {
    const inherited = instanceTypeOf(project, parent)
      .getBaseTypes()?.[0]
      ?.getProperty(nameText(methods[0]) ?? "");
    const type = inherited && checker.getTypeOfSymbol(inherited).getCallSignatures()[0]?.getReturnType();
    return (type && isAsync ? checker.getAwaitedType(type) : type) ?? [];
  });
}

function requireOneResultType(project: Project, methods: Methods): void {
  const { checker } = project;
  const returned = methods.map((method) => returnedTypeOf(project, method));
  const elementOf = (type: ts.Type): ts.Type =>
    (checker.isArrayType(type) && checker.getTypeArguments(type as ts.TypeReference)[0]) || type;
  // A result that is a type argument of the base shares the type parameter that is handed on there.
  const isHandedOn = methods.every(({ parent }, index) =>
    extendsOf(parent)?.typeArguments?.some(
      (argument) =>
        returned[index] &&
        isSameType(
          project,
          checker.getTypeFromTypeNode(argument),
          elementOf(returned[index].getNonNullableType()),
        ),
    ),
  );
  if (
    methods[0].type &&
    !isHandedOn &&
    !areSameTypes(project, returned) &&
    !areSameTypes(project, promisedResults(project, methods))
  )
    refuse(
      methods[0],
      "The classes' base promises each of them another result, which one template cannot give.",
    );
}

export function obstaclesToHook(project: Project, hook: Extraction): Obstacle[] {
  return obstaclesTo(project, hook, ({ parent }) => ts.findAncestor(parent, ts.isClassLike));
}

/** The parameters without their types, which may differ. */
function headOf(project: Project, methods: Methods): Step {
  const untyped = ({ parameters }: Method, count = parameters.length): ts.Node[] =>
    parameters
      .slice(0, count)
      .flatMap(({ dotDotDotToken, name, questionToken, initializer }) => [
        dotDotDotToken,
        name,
        questionToken,
        initializer,
      ])
      .filter((part) => !!part);
  const shape = (method: Method, count?: number): string =>
    untyped(method, count)
      .map((part) => shapeOf(project, part))
      .join();
  const odd = methods.find((method) => shape(method) !== shape(methods[0], method.parameters.length));
  if (odd)
    refuse(
      odd,
      `The parameters of \`${nameText(odd)}\` are optional, defaulted or destructured in different ways.`,
    );
  return { nodes: methods, parts: methods.map((method) => untyped(method).flatMap((part) => partsOf(part))) };
}

/** Where each class returns a type of its own, the template can only hand on a value that it was given. */
function returnsOwnType(project: Project, { nodes, parts }: Step): boolean {
  const types = nodes
    .flatMap((node) => enclosingFunction(node) ?? [])
    .map((owner) => returnedTypeOf(project, owner));
  const makesValue = (node: ts.Node): boolean =>
    ts.isReturnStatement(node) && !(node.expression && ts.isIdentifier(node.expression));
  return !nodes.some(isInJavaScript) && !!parts[0]?.some(makesValue) && !areSameTypes(project, types);
}

/** A `let` that only one hook would use belongs to that hook, and so does a `[]` that gets its type there. */
function declaresForOneHook(project: Project, { nodes }: Step, differences: readonly Difference[]): boolean {
  const declared = nodes.map((node) =>
    ts.isVariableStatement(node) ? [...node.declarationList.declarations] : [],
  );
  return differences.some((runs) => {
    const usesIn = (variable: ts.Node, index: number): boolean[] =>
      referencesTo(project, variable).map((use) => isWithin(runs[index]?.code ?? [], use));
    const isFilled = (variable: ts.Node, index: number): boolean =>
      !!untypedArrayName(variable) && usesIn(variable, index).includes(true);
    const isOnlyThere = ([only, another]: ts.VariableDeclaration[], index: number): boolean =>
      !!only &&
      !another &&
      !only.initializer &&
      nodes[index]?.parent === runs[index]?.parent &&
      !usesIn(only, index).includes(false);
    return (
      declared.every(isOnlyThere) ||
      declared.some((list, index) => list.some((variable) => isFilled(variable, index)))
    );
  });
}

/** The first method's steps that have to join a hook: those up to the obstacle's cause, or else the one around it. */
function stepsInTheWay(obstacle: Obstacle, steps: readonly Step[]): ts.Node[] {
  const { at, fragment } = obstacle;
  const [start, end] = [Math.min(fragment.start, at.pos), Math.max(fragment.end, at.end)];
  const having = (test: (node: ts.Node) => boolean): ts.Node[] =>
    steps.flatMap(
      ({ nodes }) => (nodes.some((node) => pathOf(node) === pathOf(at) && test(node)) && nodes[0]) || [],
    );
  const isAround = (node: ts.Node): boolean => contains(node, fragment.parent);
  const between = having(
    (node) => node.end > start && node.pos < end && (node === at || !(isAround(node) && contains(node, at))),
  );
  const joining = between.length > 0 ? between : having(isAround).slice(-1);
  if (obstacle.kind === "function-bound" || joining.length === 0) refuse(at, explain(obstacle));
  return joining;
}

/** A function that hands on one hook's promise is not `async`, and so cannot return what another hook tells it to. */
function returnsBeside(hook: Extraction, hooks: readonly Extraction[]): Obstacle[] {
  const others = hook.isAsync
    ? hooks.filter((other) => other !== hook).flatMap(({ fragments }) => fragments)
    : [];
  return hook.fragments.flatMap((fragment) =>
    others
      .flatMap(({ owner, captures }) => (owner === fragment.owner ? captures.returns : []))
      .map((at): Obstacle => ({ kind: "pause", at, fragment })),
  );
}

/** Sharing a last `return true` is not worth making the hook above it report its early returns. */
function trivialReturnBehind({ exits, fragments: [{ parent, end }] }: Extraction): ts.Node[] {
  const next = exits.includes("return") && (parent as ts.Block).statements.find(({ pos }) => pos >= end);
  return next && /^return \w+;?$/.test(next.getText()) ? [next] : [];
}
