// The method for callers whose flag is computed.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { refer } from "../../engine/codegen/imports/refer";
import { constantCode } from "../../engine/codegen/printing/constants";
import { parameterList } from "../../engine/codegen/signatures/parameter-list";
import { effectsOf, isDroppable } from "../../engine/semantics/effects";
import { docCommentOf } from "../../engine/syntax/comments";
import { refuse } from "../../engine/syntax/nodes";
import { initialisedFieldsOf, storeAt, superCallAt } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import { instanceUses } from "../../engine/transforms/constructors/instance-needs";
import { factoryHead, methodParameter } from "../../engine/transforms/constructors/rewrite";
import type { SpecialisedBody } from "../../engine/transforms/constructors/specialised-body";
import { Printer } from "../../engine/transforms/specialise/print";
import { type Case, type Cases, type Dispatch, requiredPositions } from "./cases";
import type { Naming } from "./names";

/** How it reaches each case: by the name of its method, or by the code of one that has none. */
interface Targets {
  readonly namings: ReadonlyMap<Case, Naming>;
  readonly inlined: ReadonlyMap<Case, string>;
}

export function dispatcherCode(
  draft: Draft,
  all: Cases,
  { flag, isBoolean, ways }: Dispatch,
  name: string,
  { namings, inlined }: Targets,
  nested: NestedEdits,
): string {
  const { project } = draft;
  const { owner } = all;
  const className = refer(draft, owner.parent, owner.body);
  const pattern = owner.parameters.find((parameter) => !ts.isIdentifier(parameter.name));
  if (pattern)
    refuse(pattern, "A destructured parameter cannot be handed on to the case that a computed flag picks.");
  const callOf = (target: Case): string => {
    const required = requiredPositions(project, all, target);
    const passed = owner.parameters.flatMap(({ dotDotDotToken, name: binding }, position) =>
      target.taken.includes(position)
        ? `${dotDotDotToken ? "..." : ""}${binding.getText()}${required.includes(position) ? "!" : ""}`
        : [],
    );
    return `${className}.${namings.get(target)?.name}(${passed.join(", ")})`;
  };
  const clauses: { labels: string[]; body: string }[] = [];
  for (const { value, specialised, target } of ways.filter(
    (way) => way.target ?? !way.specialised.constructs,
  )) {
    const label = value ? `case ${constantCode(draft, value, owner.body)}` : "default";
    const body = target
      ? (inlined.get(target) ?? `return ${callOf(target)};`)
      : failure(draft, specialised, nested);
    const twin = clauses.find((clause) => clause.body === body);
    if (twin) clauses.splice(clauses.indexOf(twin), 1);
    clauses.push({ labels: [...(twin?.labels ?? []), label], body });
  }
  const [whenTrue, whenFalse] = ["case true", "case false"].map((label) =>
    clauses.find(({ labels }) => labels.includes(label)),
  );
  const isEitherOr =
    isBoolean &&
    clauses.length === 2 &&
    whenTrue?.labels.length === 1 &&
    inlined.size === 0 &&
    ways.every(({ target }) => target);
  const [first, second] = [whenTrue, whenFalse].map((clause) => clause?.body.slice("return ".length, -1));
  const isUsed = (parameter: ts.ParameterDeclaration, position: number): boolean =>
    parameter === flag.parameter ||
    ways.some(
      ({ target, specialised }) =>
        target?.taken.includes(position) ??
        usesOfLocal(project, parameter).some((use) => specialised.alive.has(use)),
    );
  const parameters = owner.parameters.map((parameter, position) => {
    const start = parameter.name.getStart();
    const mark =
      isUsed(parameter, position) || parameter.name.getText().startsWith("_")
        ? []
        : [{ start, end: start, text: "_" }];
    return methodParameter(parameter, [...mark, ...nested.within(parameter)]);
  });
  const data = {
    ...factoryHead(draft, owner),
    name,
    doc: docCommentOf(owner),
    parameters: parameterList(draft, parameters, owner),
    flag: flag.name,
    choice: isEitherOr && { whenTrue: first, whenFalse: second },
    clauses: clauses.map((clause) => ({ ...clause, isBlock: /^(const|let) /m.test(clause.body) })),
  };
  return draft.render("named-constructors/dispatcher", data, owner.parent);
}

/** The code of a case that only throws. What it stored on the way is lost with the object. */
function failure(draft: Draft, specialised: SpecialisedBody, nested: NestedEdits): string {
  const { project } = draft;
  const { owner, rewrites, alive } = specialised;
  const steps = specialised.steps.filter(
    (step) => !((storeAt(step) ?? superCallAt(step)) && isDroppable(specialised.effectsOf(project, [step]))),
  );
  const [use] = instanceUses(specialised.nodesIn(steps), owner);
  const noticed =
    use ??
    initialisedFieldsOf(owner.parent).find(
      ({ initializer }) => !isDroppable(effectsOf(project, [initializer])),
    );
  if (noticed) refuse(noticed, "It does something with the instance before it rejects a value of the flag.");
  return new Printer(draft, {
    at: owner.body,
    rewrites,
    alive,
    edits: nested.within(owner),
    outerNames: [],
  }).statements(steps);
}
