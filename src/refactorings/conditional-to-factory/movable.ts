// Settles how much of a choice moves, so that everything still happens in the same order.
import { ts } from "ts-morph";
import { isExhaustive, neverEnds } from "../../engine/patterns/branching/coverage";
import { lacksDefault } from "../../engine/patterns/branching/ladders";
import type { Project } from "../../engine/project/project";
import { capturesOf, type Local } from "../../engine/semantics/captures";
import { runsAlone } from "../../engine/semantics/concurrency";
import { commute, effectsOf, isDroppable, isInvariant, isRepeatable } from "../../engine/semantics/effects";
import { evaluatedBefore, mayRunFirst } from "../../engine/semantics/evaluation-order";
import { inSourceOrder, referencesTo } from "../../engine/semantics/references";
import {
  contains,
  hasModifier,
  isWithin,
  isWritten,
  parenthesized,
  refuse,
  statementOf,
} from "../../engine/syntax/nodes";
import { isConditionalIn } from "../../engine/syntax/operands";
import { blockNamesOf } from "../../engine/transforms/choices/scopes";
import {
  expressionOf,
  type Fragment,
  fragmentOf,
  handlersAround,
  isReadAfter,
  isUsing,
  plainAssignmentIn,
} from "../../engine/transforms/extract-function/fragment";
import { aliasedConditionsIn } from "../../engine/transforms/extract-function/narrowing";
import { explain } from "../../engine/transforms/extract-function/obstacles";
import { needForAsync } from "../../engine/transforms/extract-function/pauses";
import { asWhole, type ConstructionChoice, freshVariable, isReturning, leavingAwaitBehind } from "./choice";

/** The choice as it can move: with the declarations that it needs and, if it also sets other locals, as a whole. */
export function asMovable(project: Project, given: ConstructionChoice): ConstructionChoice {
  const choice = addsPause(project, given) ? (leavingAwaitBehind(given) ?? given) : given;
  const fragment = movedFragmentOf(project, choice);
  const { inputs, outputs, yields, jumps, returns } = fragment.captures;
  const [pause] = awaitsOf(project, choice);
  if (pause && addsPause(project, choice)) refuse(pause, explain({ kind: "pause", at: pause, fragment }));
  const [yielding] = yields;
  const whole = choice.isWhole ? choice : asWhole(choice);
  if (yielding && (!whole || hasModifier(fragment.owner ?? yielding, ts.SyntaxKind.AsyncKeyword)))
    refuse(yielding, "`yield` would mean something else in a factory.");
  const jump = jumps[0] ?? returns.find(({ expression }) => !expression);
  if (jump) refuse(jump, `\`${jump.getText()}\` leaves the choice halfway, which a factory cannot do.`);

  const disposal = choice.products
    .find((product) => !isReturning(product) && product.prelude.some(isUsing))
    ?.prelude.find(isUsing);
  const [output] = outputs;
  const setsLocals = output || inputs.some((input) => isSetForOthers(project, fragment, input));
  const isAwaited = fragment.captures.awaits.length > 0;
  if (whole && !isAwaited && (choice.isWhole || setsLocals || disposal || yielding))
    return withDeclarations(project, whole);
  if (choice.isWhole) refuse(choice.nodes[0], explain({ kind: "pause", at: choice.nodes[0], fragment }));
  if (disposal) refuse(disposal, explain({ kind: "disposal", at: disposal, fragment }));
  if (output)
    refuse(
      output.uses[0] ?? output.declaration,
      `\`${output.name}\` is declared in a branch and used after it.`,
    );
  needsTemporary(project, choice);
  return withDeclarations(project, choice);
}

/** Whether the moved code sets a variable that is read behind it, or by what stays of its arms. */
export function isSetForOthers(
  project: Project,
  fragment: Fragment,
  { declaration, isWritten }: Local,
): boolean {
  return isWritten && isReadAfter(project, { ...fragment, end: fragment.start }, declaration);
}

/** An `await` with which the choice starts. The caller keeps it, and passes its value. */
export function leadingAwaitOf(
  project: Project,
  { ladder, nodes }: ConstructionChoice,
): ts.Expression | undefined {
  const test = ladder?.tests[0] ?? nodes[0];
  const [first] = capturesOf(project, [test]).awaits.filter(ts.isAwaitExpression);
  return first && mayRunFirst(project, first, test) && !isConditionalIn(first, test) ? first : undefined;
}

/** Those that move into the factory. */
export function awaitsOf(project: Project, choice: ConstructionChoice): ts.Node[] {
  const leading = leadingAwaitOf(project, choice);
  return capturesOf(project, choice.moved).awaits.filter((node) => !leading || !contains(leading, node));
}

export function movedFragmentOf(project: Project, { moved, nodes }: ConstructionChoice): Fragment {
  return fragmentOf(project, moved, nodes[0].parent);
}

/** The choice where it stands, which is what types and timing go by. */
export function placeOfChoice(project: Project, { nodes }: ConstructionChoice): Fragment {
  const { parent } = parenthesized(nodes[0]);
  return fragmentOf(project, ts.isReturnStatement(parent) && ts.isExpression(nodes[0]) ? [parent] : nodes);
}

/** Whether the function around the choice can return an async factory's promise as its own. */
export function handsOnPromise(project: Project, choice: ConstructionChoice): boolean {
  const place = placeOfChoice(project, choice);
  const isReturned = choice.ladder
    ? choice.products.every(isReturning) && endingOf(project, choice) === "closed"
    : !expressionOf(place);
  return (
    !choice.isWhole &&
    isReturned &&
    !leadingAwaitOf(project, choice) &&
    handlersAround(place).length === 0 &&
    !needForAsync(project, place)
  );
}

/** An awaited factory goes unnoticed where nothing runs meanwhile, or where each branch loads a module and just constructs. */
function addsPause(project: Project, choice: ConstructionChoice): boolean {
  const awaits = awaitsOf(project, choice);
  if (awaits.length === 0 || handsOnPromise(project, choice) || runsAlone(project, choice.nodes[0]))
    return false;
  const endsWithPause = (site: ts.Node): boolean => {
    const path = [...codeBefore(choice, site), site];
    const last = awaits.findLast((node) =>
      path.some((part) => contains(part, node) && !isConditionalIn(node, part)),
    );
    const isLeftOut = (node: ts.Node): boolean => node.end <= (last?.end ?? 0);
    return (
      !!last && /^await import\(/.test(last.getText()) && isDroppable(effectsOf(project, path, isLeftOut))
    );
  };
  return !choice.sites.every(endsWithPause) || endingOf(project, choice) === "open";
}

/** What the choice runs on its way to a node, without the arms that it passes over. */
export function codeBefore({ moved, roles }: ConstructionChoice, node: ts.Node): ts.Node[] {
  const passed = [...roles.keys()].filter(
    ({ statements, fallsThrough }) => !fallsThrough && !isWithin(statements, node),
  );
  return moved
    .filter((part) => !passed.some(({ statements }) => isWithin(statements, part)))
    .flatMap((part) =>
      contains(part, node) ? evaluatedBefore(node, part) : part.end <= node.pos ? [part] : [],
    );
}

/**
 * In `log(next(), new A())`, `next()` ran between the tests and the construction. With a call in that place it runs
 * before both, and with the result in a variable after both. Says whether only that will do, and refuses if neither.
 */
export function needsTemporary(project: Project, choice: ConstructionChoice): boolean {
  const { products, moved } = choice;
  const product = products.find(({ sites }) => sites.length > 0);
  const [statement] = product?.usage ?? [];
  if (!product || !statement) return false;
  const earlier = evaluatedBefore(product.expression, statement).flatMap((node) =>
    isWritten(node) && plainAssignmentIn(statement) ? node.getChildren().filter(ts.isExpression) : node,
  );
  const effects = effectsOf(project, earlier);
  const values: ts.Node[] = products.map(({ expression }) => expression);
  const selection = moved.filter((part) => !values.includes(part));
  if (endingOf(project, choice) === "closed" && commute(effects, effectsOf(project, selection))) return false;
  if (commute(effects, effectsOf(project, values))) return !commute(effects, effectsOf(project, selection));
  const node = earlier.findLast((part) => !isInvariant(project, part)) ?? statement;
  refuse(
    node,
    `\`${node.getText()}\` runs between the condition and the construction. Move it out of the branches first.`,
  );
}

/** Adds the constants through which it narrows a value, and the empty variables that it is the first to set. */
function withDeclarations(project: Project, choice: ConstructionChoice): ConstructionChoice {
  const [start] = choice.nodes;
  const fragment = movedFragmentOf(project, choice);
  const aliases = aliasedConditionsIn(project, {
    ...placeOfChoice(project, choice),
    captures: fragment.captures,
  }).flatMap(({ declaration }) => {
    const statement = statementOf(declaration);
    const between = evaluatedBefore(start, statement.parent).filter(({ pos }) => pos >= statement.end);
    const effects = effectsOf(project, [statement]);
    const isAlone = ts.isVariableStatement(statement) && blockNamesOf([statement]).length === 1;
    return isAlone && isRepeatable(effects) && commute(effects, effectsOf(project, between)) ? statement : [];
  });
  const variables = fragment.captures.inputs.flatMap(({ name, declaration, isWritten }) => {
    const isNeededElsewhere =
      !choice.isWhole && referencesTo(project, declaration).some((use) => !isWithin(choice.moved, use));
    const variable = isWritten && !isNeededElsewhere ? freshVariable([statementOf(start)], name) : undefined;
    return variable ? statementOf(variable) : [];
  });
  const declarations = [...aliases, ...variables].sort(inSourceOrder);
  return { ...choice, declarations, moved: [...declarations, ...choice.moved] };
}

/** Whether a choice always yields a value: `closed` if so, `exhaustive` if only its types say so, `open` if not. */
export function endingOf(
  project: Project,
  { ladder, roles, isWhole }: ConstructionChoice,
): "closed" | "exhaustive" | "open" {
  if (!ladder || isWhole) return "closed";
  const yieldsNothing = [...roles].some(
    ([arm, { kind }]) =>
      kind === "stays" || (kind === "moves" && !arm.fallsThrough && !neverEnds(project, arm)),
  );
  const partial = [
    ladder,
    ...[...roles.values()].flatMap((role) => (role.kind === "nested" ? role.ladder : [])),
  ].filter(lacksDefault);
  if (yieldsNothing || !partial.every((other) => isExhaustive(project, other))) return "open";
  return partial.length > 0 ? "exhaustive" : "closed";
}
