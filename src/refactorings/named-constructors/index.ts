import { ts } from "ts-morph";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { UsageError } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { describeLimit } from "../../engine/semantics/constructor-access";
import { headAtCursor } from "../../engine/semantics/cursor";
import { declaredName } from "../../engine/semantics/symbols";
import { defineRefactoring } from "../../engine/session/refactoring";
import { listed } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import { type Constructor, constructorOf } from "../../engine/transforms/constructors/fields";
import { constructorAtCursor, fixedCallersOf } from "../../engine/transforms/constructors/rewrite";
import type { Cases } from "./cases";
import { flagsOf, hasOverloads, isNameable } from "./flag";
import { flagCases } from "./flag-cases";
import { forwardToCases, moveCasesOut } from "./forms";
import { namingsOf, suggestedNames } from "./names";
import { overloadCases } from "./overload-cases";

interface Options {
  readonly flag: string;
  readonly name: readonly string[];
}

export const namedConstructors = defineRefactoring<Constructor, Options>({
  id: "named-constructors",
  title: "Replace Flag or Overloads with Named Constructors",
  kind: "rewrite",
  summary: "Names each way of building an object, in place of a flag or overloads.",
  offeredAt(cursor) {
    const node =
      headAtCursor(cursor, ts.isConstructorDeclaration)?.parent ?? headAtCursor(cursor, ts.isClassLike);
    const owner = node && constructorOf(node);
    return !!owner && isNameable(owner) && hasCases(owner);
  },
  findTarget(cursor, project) {
    const owner = constructorAtCursor(cursor, project);
    if (!hasCases(owner))
      refuse(
        owner,
        `The constructor of \`${declaredName(owner.parent)}\` has no overloads, and does not branch on a flag.`,
      );
    return owner;
  },
  options: {
    flag: {
      kind: "choice",
      title: "Flag",
      description:
        "The parameter whose values get a method each. A constructor with overloads gets one per overload.",
      default: "the parameter that the constructor branches on most",
      asked: ({ target }) => !hasOverloads(target) && flagsOf(target).length > 1,
      candidates: ({ target }) => flagsOf(target).map(({ name }) => ({ value: name })),
      suggest: ({ target }) => (hasOverloads(target) ? "" : (flagsOf(target)[0]?.name ?? "")),
      check: (flag, { project, target }) => void casesOf(project, target, flag),
    },
    name: {
      kind: "repeated",
      title: "Method names",
      description:
        "The methods' names: `a,b` in order, or `value=name`. `polar(rho,theta)` names the parameters too.",
      hint: "One for each way to construct, in order. `polar(rho,theta)` names the parameters too.",
      default: "the flag's values, or `from` and an overload's parameters",
      suggest: ({ project, target, options }) =>
        suggestedNames(project, casesOf(project, target, options.flag)),
      check: (name, { project, target, options }) =>
        void namingsOf(project, casesOf(project, target, options.flag), name),
    },
  },
  plan(owner, { flag, name }, draft) {
    const { project } = draft;
    const cases = casesOf(project, owner, flag);
    const namings = namingsOf(project, cases, name);
    if (cases.dispatch && cases.caseOf.size === 0)
      draft.note(
        `No \`new\` passes a constant for \`${flag}\`, so no call gets a name. If the branches only pick values, lookup-table fits better.`,
      );
    const refusal = (): string | undefined =>
      draft.tentatively(() => {
        if (!mayTryBetterForm(draft, owner.parent))
          refuse(owner, "Taken apart, its cases would not type-check.");
        moveCasesOut(draft, cases, namings);
      })?.message;
    const [limit] = fixedCallersOf(project, owner);
    const clause = cases.obstacle ?? (limit && describeLimit(project, owner.parent, limit));
    const obstacle = clause ? `${clause}.` : refusal()?.replace(/^\p{Lu}/u, (letter) => letter.toLowerCase());
    if (!obstacle) return;
    draft.note(`The constructor keeps its cases, and the new methods call it: ${obstacle}`);
    forwardToCases(draft, cases, namings);
  },
});

function hasCases(owner: Constructor): boolean {
  return hasOverloads(owner) || flagsOf(owner).length > 0;
}

function casesOf(project: Project, owner: Constructor, flagName: string): Cases {
  const byFlag = project.rememberFor("constructor cases", owner, () => new Map<string, Cases>());
  const flags = flagsOf(owner);
  const flag = flags.find(({ name }) => name === flagName);
  if (!flag && !hasOverloads(owner))
    throw new UsageError(
      `The constructor does not branch on \`${flagName}\`, but on ${listed(flags.map(({ name }) => name))}.`,
    );
  const cases =
    byFlag.get(flagName) ??
    (flag && !hasOverloads(owner) ? flagCases(project, owner, flag) : overloadCases(project, owner));
  byFlag.set(flagName, cases);
  if (cases.cases.length === 0)
    refuse(owner, `No value of \`${flagName}\` is known that leads to an instance.`);
  return cases;
}
