// Fields get their initial values before a constructor's body runs, but after the factory that takes over its work.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { mayRunAtOnce } from "../../semantics/callees";
import { commute, effectsOf, isMovableInTime } from "../../semantics/effects";
import { isBinding, isScopeLookup } from "../../syntax/identifiers";
import { descendants, hasDecorators, isParameterProperty, isWritten, refuse } from "../../syntax/nodes";
import {
  baseEffects,
  type Constructor,
  definesFields,
  type Initialised,
  initialisedFieldsOf,
} from "./fields";
import { accessesIn, helperCalledAt, instanceUses, isCallback, plainAccessAt } from "./instance-needs";
import type { SpecialisedBody } from "./specialised-body";

interface Work {
  readonly specialised: SpecialisedBody;
  readonly before: readonly ts.Node[];
}

/** The fields whose initial values have to move along, because the moved work touches them or could notice. */
export function movedInitialisers(
  project: Project,
  owner: Constructor,
  works: readonly Work[],
  superStep: ts.Node | undefined,
): Initialised[] {
  const [{ specialised } = refuse(owner, "The constructor always throws.")] = works;
  const accesses = works.flatMap((work) => accessesIn(work.specialised, work.before));
  const behindSuper = works.map((work) =>
    work.specialised.effectsOf(
      project,
      work.before.filter(({ pos }) => pos >= (superStep?.end ?? 0)),
    ),
  );
  const fields = initialisedFieldsOf(owner.parent);
  const pick = (names: readonly string[]): Initialised[] => {
    const touched = new Set(names);
    let later = behindSuper.reduce((sum, effects) => sum | effects, 0);
    return fields.reduceRight<Initialised[]>((picked, field) => {
      const effects = effectsOf(project, [field.initializer]);
      if (!touched.has(field.name.getText()) && commute(effects, later)) return picked;
      for (const { name } of accessesIn(specialised, [field])) touched.add(name.text);
      later |= effects;
      return [field, ...picked];
    }, []);
  };
  const needed = pick(accesses.map(({ name }) => name.text));
  // Where fields come to exist by assignment, those behind one that has to wait for the constructor wait too, to keep the order of keys.
  const first = definesFields(project, owner.parent)
    ? undefined
    : needed.find((field) => !mayKeepInitialValue(project, field));
  const behind = fields.filter((field) => first && field.pos > first.pos && !isCallback(field.initializer));
  const moved = pick([...needed, ...behind].map(({ name }) => name.getText()));

  for (const field of moved) requireMovable(project, specialised, field);
  const rewritten = owner.parameters
    .filter(isParameterProperty)
    .filter(({ name }) => accesses.some((other) => other.name.text === name.text && isWritten(other)));
  const changed = [...moved, ...rewritten].map(({ name }) => name.getText());
  for (const field of fields.filter((initialised) => !moved.includes(initialised) && changed.length > 0)) {
    const reads = instanceUses(specialised.nodesIn([field]), owner).some((use) => {
      const access = plainAccessAt(project, use, field, owner);
      return access
        ? changed.includes(access.name.text)
        : mayRunAtOnce(use, field) && !isCallback(field.initializer);
    });
    if (reads)
      refuse(field, `\`${field.name.getText()}\` is computed from a field that would get its value later.`);
  }
  return moved;
}

/** Whether it does no harm if the field gets its initial value once more, before the constructor stores the real one. */
export function mayKeepInitialValue(project: Project, { initializer }: Initialised): boolean {
  return isMovableInTime(effectsOf(project, [initializer])) && !/\bthis\b/.test(initializer.getText());
}

function requireMovable(project: Project, specialised: SpecialisedBody, field: Initialised): void {
  const { owner } = specialised;
  const subject = `\`${field.name.getText()}\` must get its value before the constructor's work is done`;
  const isPlain = instanceUses(specialised.nodesIn([field]), owner).every(
    (use) => plainAccessAt(project, use, field, owner) ?? helperCalledAt(project, use, owner),
  );
  if (!isPlain || hasDecorators(field) || !ts.isMemberName(field.name))
    refuse(field, `${subject}, and needs the instance for that.`);
  if (!commute(effectsOf(project, [field.initializer]), baseEffects(project, owner)))
    refuse(field, `${subject}, and after the base class's constructor has run.`);
  const locals = descendants(owner, ts.isIdentifier)
    .filter(isBinding)
    .map(({ text }) => text);
  const inner = descendants(field, ts.isIdentifier)
    .filter(isBinding)
    .map(({ text }) => text);
  const hidden = descendants(field.initializer, ts.isIdentifier).find(
    (name) => isScopeLookup(name) && locals.includes(name.text) && !inner.includes(name.text),
  );
  if (hidden) refuse(hidden, `${subject}, and there \`${hidden.text}\` means something else.`);
}
