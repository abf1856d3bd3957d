// Where a specialised body's steps are cut in two: those before the `new`, and those that need the instance.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { commute } from "../../semantics/effects";
import { hasModifier, isWritten, refuse } from "../../syntax/nodes";
import { baseEffects, fieldNamed, mayBeInherited, storeAt, superCallAt } from "./fields";
import { accessesIn, helperCalledAt, instanceUses, plainAccessAt } from "./instance-needs";
import type { SpecialisedBody } from "./specialised-body";

export interface SplitPoint {
  readonly specialised: SpecialisedBody;
  readonly before: readonly ts.Node[];
  readonly rest: readonly ts.Node[];
}

/** Cuts before the first step that needs the instance, or has to wait for the base's constructor. */
export function splitPointOf(
  project: Project,
  specialised: SpecialisedBody,
  staying: readonly ts.Node[],
  superStep: ts.Node | undefined,
): SplitPoint {
  const { owner, steps } = specialised;
  const base = baseEffects(project, owner);
  const stored = new Set<string>();
  const keptFields = new Set<string | undefined>();
  const before: ts.Node[] = [];
  for (const [index, step] of steps.entries()) {
    const store = storeAt(step);
    if (staying.includes(step)) {
      keptFields.add(store?.name);
      continue;
    }
    const isPlain = (use: ts.Node): boolean => {
      const access = plainAccessAt(project, use, step, owner);
      if (!access) return helperCalledAt(project, use, owner) !== undefined;
      const name = access.name.text;
      const isOnlySet =
        ts.isBinaryExpression(access.parent) &&
        access.parent.left === access &&
        access.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
      return (
        !keptFields.has(name) &&
        (stored.has(name) || isOnlySet || !mayBeInherited(project, owner.parent, name))
      );
    };
    const code = superCallAt(step)?.arguments ?? [step];
    const isBehindSuper = superStep !== undefined && step.pos >= superStep.end;
    const mayGo =
      instanceUses(specialised.nodesIn(code), owner).every(isPlain) &&
      (!isBehindSuper || commute(base, specialised.effectsOf(project, [step])));
    if (!mayGo && superStep && !isBehindSuper)
      refuse(step, "It uses `new.target`, which a static method does not have.");
    if (!mayGo) return { specialised, before, rest: steps.slice(index) };
    if (store) stored.add(store.name);
    before.push(step);
  }
  return { specialised, before, rest: [] };
}

/** Whether the rest does the same to a finished instance from outside, and leaves no field for later. */
export function mayFollowConstruction(
  { specialised, before, rest }: SplitPoint,
  staying: readonly ts.Node[],
): boolean {
  const { owner } = specialised;
  const set = accessesIn(specialised, [...before, ...staying.filter((step) => !rest.includes(step))]).filter(
    isWritten,
  );
  const mayBeSetLater = ({ name }: ts.PropertyAccessExpression): boolean => {
    if (
      owner.parent.members.some((member) => ts.isSetAccessor(member) && member.name.getText() === name.text)
    )
      return true;
    const field = fieldNamed(owner.parent, name.text);
    if (!field || hasModifier(field, ts.SyntaxKind.ReadonlyKeyword)) return false;
    const isExcused =
      ts.isParameter(field) || field.initializer || field.questionToken || field.exclamationToken;
    return !!isExcused || set.some((propertyAccess) => propertyAccess.name.text === name.text);
  };
  return (
    instanceUses(specialised.nodesIn(rest), owner).every(({ kind }) => kind === ts.SyntaxKind.ThisKeyword) &&
    specialised.returnsIn(rest).length === 0 &&
    accessesIn(specialised, rest).filter(isWritten).every(mayBeSetLater)
  );
}

/** What the factory has found out about a property, the compiler no longer knows behind the `new`. */
export function requireOwnChecks({ checker }: Project, { specialised, before, rest }: SplitPoint): void {
  const accessesOf = (code: readonly ts.Node[]): ts.PropertyAccessExpression[] =>
    specialised.nodesIn(code).filter(ts.isPropertyAccessExpression);
  const seen = new Set<string>();
  const known = new Set(accessesOf(before).map((access) => access.getText()));
  for (const access of accessesOf(rest)) {
    const text = access.getText();
    const symbol = known.has(text) && !seen.has(text) ? checker.getSymbolAtLocation(access) : undefined;
    seen.add(text);
    const { parent } = access;
    if (!symbol || !ts.isPropertyAccessExpression(parent) || parent.questionDotToken) continue;
    const declared = checker.getTypeOfSymbol(symbol);
    if (declared !== declared.getNonNullableType())
      refuse(access, `It needs the instance, and relies on earlier code having made sure of \`${text}\`.`);
  }
}
