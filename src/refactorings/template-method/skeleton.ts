import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { capturesOf, type Local } from "../../engine/semantics/captures";
import { referencesTo } from "../../engine/semantics/references";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import {
  contains,
  descendants,
  enclosingFunction,
  isConst,
  isInJavaScript,
  isWithin,
  isWritten,
  nameText,
  refuse,
} from "../../engine/syntax/nodes";
import { type Tie, tieOfInput, tieOfNarrowing } from "../../engine/transforms/branching/ties";
import { type Hook, hookOf } from "./hooks";
import { type SharedMember, SharedMembers } from "./members";
import { areSameTypes } from "./shared-types";
import type { Method } from "./siblings";
import { Aligner, type Gap, type Step, tokensOf } from "./steps";
import { untypedArrayName, Variables } from "./variables";

/** The same method of several classes, as common steps with hooks between them. */
export interface Skeleton {
  readonly methods: readonly [Method, ...Method[]];
  readonly steps: readonly Step[];
  readonly hooks: readonly Hook[];
  readonly variables: Variables;
  readonly members: readonly SharedMember[];
}

/** A step that turns out not to work in a base class counts as differing, and the methods are lined up anew. */
export function skeletonOf(project: Project, given: readonly [Method, ...Method[]]): Skeleton {
  const leader = given.reduce((a, b) => (b.parameters.length > a.parameters.length ? b : a));
  const methods = [leader, ...given.filter((method) => method !== leader)] as const;
  const banned = new Set<ts.Node>();
  const aligner = new Aligner(project, banned);
  const members = new SharedMembers(project, methods);
  const head = headOf(aligner, methods);
  if (!members.allows(head.tokens[0] ?? []))
    refuse(methods[0], "A default value needs a member that the classes do not share.");
  for (;;) {
    const { steps, gaps } = aligner.align(methods.map(({ body }) => body));
    const variables = new Variables(project, methods);
    if (!variables.pairAlong(head, gaps)) refuse(methods[0], "The methods' parameters do not line up.");
    const unfit = steps.find(
      (step) =>
        !members.allows(step.tokens[0] ?? []) ||
        !variables.pairAlong(step, gaps) ||
        returnsOwnType(project, step) ||
        declaresForOneGap(project, step, gaps),
    );
    const spoilers = unfit ? [unfit] : gaps.flatMap((gap) => stepsInTheWay(project, gap, steps));
    for (const { nodes } of spoilers) banned.add(nodes[0] ?? methods[0]);
    if (spoilers.length > 0) continue;
    for (const gap of gaps)
      variables.pairAcross(
        gap,
        gap.runs.map((run) => capturesOf(project, run).outputs.map((output) => output.declaration)),
      );
    const hooks = gaps.map((gap) => hookOf(project, gap, variables));
    // Sharing a last `return true` is not worth making the hook above it report its early returns.
    const trifle = hooks.find(
      ({ returns, gap: { next } }) => returns === "early" && next && /^return \w+;?$/.test(next.getText()),
    )?.gap.next;
    if (trifle && banned.add(trifle)) continue;
    const used = members.usedBy([head, ...steps].flatMap(({ tokens }) => tokens[0] ?? []));
    return { methods, steps, hooks, variables, members: used };
  }
}

/** The parameters without their types, which may differ. */
function headOf(aligner: Aligner, methods: readonly [Method, ...Method[]]): Step {
  const partsOf = ({ parameters }: Method, count = parameters.length): ts.Node[] =>
    parameters
      .slice(0, count)
      .flatMap((parameter) =>
        [parameter.dotDotDotToken, parameter.name, parameter.questionToken, parameter.initializer].flatMap(
          (part) => part ?? [],
        ),
      );
  const shapeOf = (method: Method, count?: number): string =>
    partsOf(method, count)
      .map((part) => aligner.shapeOf(part, true))
      .join();
  const odd = methods.find((method) => shapeOf(method) !== shapeOf(methods[0], method.parameters.length));
  if (odd)
    refuse(
      odd,
      `The parameters of \`${nameText(odd)}\` are optional, defaulted or destructured in different ways.`,
    );
  return {
    nodes: methods,
    tokens: methods.map((method) => partsOf(method).flatMap((part) => tokensOf(part, true))),
  };
}

/** Where each class returns a type of its own, the template can only hand on a value that it was given. */
function returnsOwnType(project: Project, { nodes, tokens }: Step): boolean {
  const types = nodes
    .flatMap((node) => enclosingFunction(node) ?? [])
    .map((owner) => returnedTypeOf(project, owner));
  const returnsValue = ({ kind, parent }: ts.Node): boolean =>
    kind === ts.SyntaxKind.ReturnKeyword &&
    ts.isReturnStatement(parent) &&
    !(parent.expression && ts.isIdentifier(parent.expression));
  return !nodes.some(isInJavaScript) && !!tokens[0]?.some(returnsValue) && !areSameTypes(project, types);
}

/** A `let` that only one hook would use is that hook's own, and so is a `[]` that gets its type there. */
function declaresForOneGap(project: Project, { nodes }: Step, gaps: readonly Gap[]): boolean {
  const usesOf = (node: ts.Node): ts.Node[] | undefined => {
    const [only, another] = ts.isVariableStatement(node) ? node.declarationList.declarations : [];
    return only && !another && !only.initializer ? [...referencesTo(project, only)] : undefined;
  };
  const isFilledLater = (node: ts.Node, index: number): boolean =>
    descendants(node, ts.isVariableDeclaration).some(
      (variable) =>
        variable.parent.parent === node &&
        untypedArrayName(variable) &&
        referencesTo(project, variable).some((use) =>
          gaps.some(({ runs }) => isWithin(runs[index] ?? [], use)),
        ),
    );
  if (nodes.some(isFilledLater)) return true;
  return gaps.some(({ runs, blocks }) =>
    nodes.every(
      (node, index) =>
        node.parent === blocks[index] && usesOf(node)?.every((use) => isWithin(runs[index] ?? [], use)),
    ),
  );
}

/** The steps that have to join a gap for its statements to work as a method. */
function stepsInTheWay(project: Project, gap: Gap, steps: readonly Step[]): Step[] {
  for (const [index, run] of gap.runs.entries()) {
    const tie = tieOfRun(project, run);
    const [first] = run;
    if (!tie || !first) continue;
    const [start, end] = [Math.min(first.pos, tie.to.pos), Math.max(first.end, tie.to.end)];
    const between = steps.filter(({ nodes }) => {
      const node = nodes[index];
      return (
        !!node &&
        node.end > start &&
        node.pos < end &&
        (node === tie.to || !(contains(node, first) && contains(node, tie.to)))
      );
    });
    const around = steps.findLast(({ nodes }) => nodes[index] && contains(nodes[index], first));
    if (between.length === 0 && !around) refuse(tie.to, tie.reason);
    return between.length > 0 || !around ? between : [around];
  }
  return [];
}

/** What keeps statements from running as a method of their own. */
export function tieOfRun(
  project: Project,
  run: readonly ts.Statement[],
  keepsMethod = false,
): Tie | undefined {
  const [first] = run;
  const owner = first && enclosingFunction(first);
  if (!first || !owner) return undefined;
  const { inputs, outputs, jumps, yields, awaits, returns, functionBound } = capturesOf(project, run);
  const methodName = nameText(ts.findAncestor(first, ts.isClassElement) ?? owner);
  const bound = functionBound.find(
    (node) =>
      node.kind !== ts.SyntaxKind.SuperKeyword ||
      (!keepsMethod && node.parent.getText() === `super.${methodName}`),
  );
  if (bound)
    refuse(
      bound,
      `\`${(ts.isIdentifier(bound) ? bound : bound.parent).getText()}\` would mean something else in a hook.`,
    );
  if (yields[0]) refuse(yields[0], "A step that differs yields, which a hook cannot do for its caller.");
  if (jumps[0])
    return {
      to: first.parent,
      reason: `The steps leave the code around them with \`${jumps[0].getFirstToken()?.getText()}\`.`,
    };
  const guard = ts.findAncestor(first.parent, (above) => above === owner || ts.isTryStatement(above));
  const isPromise = ({ expression }: ts.ReturnStatement): boolean => {
    const type = expression && project.checker.getTypeAtLocation(expression);
    return !!type && project.checker.getAwaitedType(type) !== type;
  };
  if (
    guard &&
    guard !== owner &&
    ((awaits.length > 0 && returns.some(isPromise)) || isReadOnFailure(guard, run, inputs))
  )
    return { to: guard, reason: "The `try` around the steps would see something else when they fail." };
  const isDisposed = ({ flags }: ts.Node): boolean => (flags & ts.NodeFlags.Using) !== 0;
  const last = (first.parent as ts.Block).statements.at(-1);
  if (
    last &&
    last !== run.at(-1) &&
    run.some((node) => ts.isVariableStatement(node) && isDisposed(node.declarationList))
  )
    return { to: last, reason: "A `using` declaration would end too early in a hook." };
  const stuck = outputs.find(({ declaration, uses }) => {
    const isValue = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
    const sharing = capturesOf(
      project,
      run.flatMap((node) => descendants(node, ts.isFunctionLike)),
    ).inputs;
    const isShared = !isConst(declaration) && sharing.some((input) => input.declaration === declaration);
    return !isValue || isShared || uses.some((use) => use.pos < first.pos);
  });
  if (stuck)
    return { to: stuck.uses[0] ?? first, reason: `\`${stuck.name}\` cannot be handed on as a value.` };
  return (
    inputs.map((input) => tieOfInput(project, input, run)).find(Boolean) ??
    tieOfNarrowing(project, owner, run)
  );
}

/** Whether a variable may be changed before the steps fail, and read after that. */
function isReadOnFailure(guard: ts.Node, run: readonly ts.Statement[], inputs: readonly Local[]): boolean {
  const { catchClause, finallyBlock, tryBlock } = guard as ts.TryStatement;
  const isLastAct = ({ parent }: ts.Node): boolean => parent.parent === run.at(-1);
  const inFinally = finallyBlock ? descendants(finallyBlock, ts.isIdentifier).map(({ text }) => text) : [];
  return inputs.some(
    ({ name, uses, declaration }) =>
      uses.some((use) => isWritten(use) && !isLastAct(use)) &&
      !contains(guard, declaration) &&
      ((!!catchClause && contains(tryBlock, run[0] ?? guard)) || inFinally.includes(name)),
  );
}
