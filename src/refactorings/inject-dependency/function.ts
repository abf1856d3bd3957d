// A function gets one more parameter: an object that it used once, or a function for what it built again and again.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addToList } from "../../engine/codegen/edits/lists";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import type { Creation } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import { commute, effectsOf, isMovableInTime, mayThrow } from "../../engine/semantics/effects";
import { evaluatedBefore, isAlwaysEvaluated, mayRunFirst } from "../../engine/semantics/evaluation-order";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { symbolAt, symbolOf } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import {
  contains,
  descendants,
  type FunctionNode,
  hasModifier,
  isWithin,
  refuse,
} from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import { effectsOfDefaults } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import { Creator } from "../../engine/transforms/creator";
import { creationAt, markUnusedParameters, passAtCallers, requiredPositionAmong } from "./callers";
import { extendOverloads } from "./constructor";
import { factoryFor } from "./factory";
import { adaptUsers } from "./function-users";
import { removeKeepingComments, variableHolding } from "./instance";
import { requireSettled, type Singleton, singletonCode, usesIn } from "./singletons";
import { isCreation, type Target } from "./target";
import { obstacleAmongInputs, runsOnceIn } from "./timing";
import { annotationFor, interfaceFor } from "./types";

type FunctionTarget<Site = Creation | Singleton> = Target<FunctionNode, Site>;

interface Parameter {
  /** What follows the name in an overload, and where the parameter is required. */
  readonly annotation: string;
  /** What follows the name where it may be left out. */
  withDefault(): string;
  valueAt(call: Creation): string;
  /** Whether a recursive call hands it on. Otherwise each call makes its own object, as it did. */
  readonly isHandedOn: boolean;
}

export function injectIntoFunction(
  draft: Draft,
  target: FunctionTarget,
  name: string,
  isAtCallers: boolean,
): void {
  const { project } = draft;
  const { site, owner } = target;
  const nested = new NestedEdits();
  const calls = adaptUsers(draft, owner, isAtCallers, nested);
  const position = isAtCallers ? requiredPositionAmong(owner.parameters) : owner.parameters.length;
  const parameter = !isCreation(site)
    ? singletonParameter(draft, { site, owner }, name, calls, nested)
    : runsOnceIn(site, owner)
      ? instanceParameter(draft, { site, owner }, name, isAtCallers, nested)
      : factoryParameter(draft, { site, owner }, name, nested);

  const recursive = parameter.isHandedOn ? calls.filter((call) => contains(owner, call)) : [];
  passAtCallers(draft, isAtCallers ? calls : recursive, position, nested, (call) =>
    parameter.isHandedOn && contains(owner, call) ? name : parameter.valueAt(call),
  );
  const overloads = (symbolOf(project, owner).declarations ?? [])
    .filter(ts.isFunctionLike)
    .filter((other) => other !== owner);
  if (isAtCallers && overloads.length > 0)
    refuse(owner, "It has overloads, so a required parameter has no one place. Use a default value instead.");
  extendOverloads(draft, owner, overloads, `${name}?${parameter.annotation}`);
  const declared = name + (isAtCallers ? parameter.annotation : parameter.withDefault());
  const [only] = owner.parameters;
  const isBare = !owner.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  if (only && isBare) draft.replace(only, `(${codeOf(only)}, ${declared})`);
  else addToList(draft, owner, owner.parameters, [declared], position);
  nested.applyTo(draft);
}

function singletonParameter(
  draft: Draft,
  target: FunctionTarget<Singleton>,
  name: string,
  calls: readonly ts.Node[],
  nested: NestedEdits,
): Parameter {
  const { project } = draft;
  const { site, owner } = target;
  requireSettled(project, site, calls);
  const uses = usesIn(project, owner, site);
  const inDefault = uses.find((use) => isWithin(owner.parameters, use));
  if (inDefault && name === site.getText())
    refuse(
      inDefault,
      `This default value needs \`${name}\`, which the parameter would hide. Choose another \`--name\`.`,
    );
  const rewritten = uses.filter((use) =>
    draft.rewrite(
      use,
      () => {
        if (isWithin(owner.parameters, use)) refuse(use, "It is a default value of an earlier parameter.");
        nested.add(use, [substitution(use, name)]);
      },
      { isRequired: use === site },
    ),
  );
  if (!rewritten.includes(site)) refuse(site, draft.reasonFor(site));
  const annotation = annotationFor(draft, target, name, rewritten);
  return {
    annotation,
    withDefault: () => `${annotation} = ${singletonCode(draft, site, name)}`,
    valueAt: (call) => copyCode(draft, site, call),
    isHandedOn: true,
  };
}

function instanceParameter(
  draft: Draft,
  target: FunctionTarget<Creation>,
  name: string,
  isAtCallers: boolean,
  nested: NestedEdits,
): Parameter {
  const { project } = draft;
  const { site, owner } = target;
  const obstacle = obstacleToPassing(project, site, owner, isAtCallers);
  if (obstacle && isAtCallers)
    refuse(site, `Callers cannot create it: ${obstacle}. Use a default value instead.`);
  const variable = variableHolding(target);
  const reads = variable ? usesOfLocal(project, variable) : [site];
  const annotation =
    variable?.type && !interfaceFor(project, site, reads)
      ? `: ${codeOf(variable.type)}`
      : annotationFor(draft, target, name, reads);
  const replaced = variable?.name.getText() === name ? variable.parent.parent : undefined;
  if (replaced && obstacle)
    nested.add(site, [{ start: replaced.getStart(), end: site.getStart(), text: `${name} ??= ` }]);
  else if (replaced) removeKeepingComments(draft, replaced);
  else nested.add(site, [substitution(site, obstacle ? `${name} ?? ${codeOf(site)}` : name, !obstacle)]);
  if (obstacle)
    draft.note(`\`${name}\` is optional, and its default is created where it was before: ${obstacle}.`);
  if (isAtCallers) markUnusedParameters(draft, owner.parameters, site);
  else draft.rewrittenSites.push(site);
  return {
    annotation,
    withDefault: () => (obstacle ? annotation && `?${annotation}` : `${annotation} = ${codeOf(site)}`),
    valueAt: (call) => creationAt(draft, owner.parameters, site, call),
    isHandedOn: false,
  };
}

function factoryParameter(
  draft: Draft,
  target: FunctionTarget<Creation>,
  name: string,
  nested: NestedEdits,
): Parameter {
  const { checker } = draft.project;
  const { site, owner } = target;
  const isLike = (node: ts.Node): node is Creation =>
    isCreation(node) &&
    node.kind === site.kind &&
    symbolAt(draft.project, node.expression) === symbolAt(draft.project, site.expression) &&
    node.expression.getText() === site.expression.getText() &&
    checker.getResolvedSignature(node)?.declaration === checker.getResolvedSignature(site)?.declaration;
  const creator = new Creator(
    draft,
    owner as unknown as ClassNode,
    site,
    descendants(owner.body ?? owner, isLike),
  );
  const rewritten = innermostFirst(creator.sites).filter((like) =>
    draft.rewrite(like, () => nested.add(like, creator.callAt(like, name)), { isRequired: like === site }),
  );
  if (!rewritten.includes(site)) refuse(site, draft.reasonFor(site));
  const isRepeated = (symbolOf(draft.project, owner).declarations?.length ?? 0) > 1;
  const factory = factoryFor(draft, target, creator, rewritten, { name, isRepeated });
  return { ...factory, isHandedOn: true };
}

/** Why the creation cannot be evaluated as an argument or a default value, as a clause. */
function obstacleToPassing(
  project: Project,
  site: Creation,
  owner: FunctionNode,
  isAtCallers: boolean,
): string | undefined {
  const body = owner.body ?? owner;
  const obstacle = obstacleAmongInputs(project, site, owner, isAtCallers);
  if (obstacle) return obstacle;
  if (!isAlwaysEvaluated(project, site, body)) return "it is not always needed";
  const creating = effectsOf(project, [site]);
  const isCaught = ts.findAncestor(site, (above) => (above === owner ? "quit" : ts.isTryStatement(above)));
  const { awaits, yields } = capturesOf(project, evaluatedBefore(site, body));
  // A generator's body waits for the first `next`, and an async function turns an error into a rejection.
  const isLater = !!owner.asteriskToken || awaits.length + yields.length > 0;
  const wouldThrowElsewhere = isCaught ?? (isAtCallers && hasModifier(owner, ts.SyntaxKind.AsyncKeyword));
  const isUnnoticed =
    mayRunFirst(project, site, body) &&
    (!isLater || isMovableInTime(creating)) &&
    !(wouldThrowElsewhere && mayThrow(creating)) &&
    (!isAtCallers || commute(creating, effectsOfDefaults(project, owner.parameters)));
  return isUnnoticed ? undefined : "creating it earlier could be noticed";
}
