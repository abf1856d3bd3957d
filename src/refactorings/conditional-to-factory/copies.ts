import type { ts } from "ts-morph";
import { attempt } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { type ClassNode, isConcrete, typeDeclarationAt } from "../../engine/semantics/hierarchy";
import { inSourceOrder } from "../../engine/semantics/references";
import { choicesIn, type ConstructionChoice } from "./choice";
import { identityOf } from "./identity";
import { type Occurrence, occurrenceOf } from "./inputs";
import { asMovable } from "./movable";

export type Occurrences = readonly [Occurrence, ...Occurrence[]];

/** The choice itself, followed by the same choice elsewhere in the project. Refuses a choice that cannot move. */
export function occurrencesOf(project: Project, choice: ConstructionChoice): Occurrences {
  return project.rememberFor("occurrences of a choice", choice, () => {
    const original = asMovable(project, choice);
    const others = candidatesFor(project, choice).map(
      (other) => attempt(() => asMovable(project, other)) ?? other,
    );
    const whole = matching(project, original, others, false);
    const split = whole.length > others.length ? whole : matching(project, original, others, true);
    return split.length > whole.length ? split : whole;
  });
}

/**
 * The occurrences for a factory in the choice's own file, which needs fewer parameters: it sees the file's constants,
 * and is a method if it would be handed `this`. They stay as they are if a copy could not call that factory.
 */
export function inOwnFile(project: Project, occurrences: Occurrences): Occurrences {
  const [first, ...copies] = occurrences;
  const others = copies.map(({ choice }) => choice);
  const found = [false, true].map((split) =>
    attempt(() => matching(project, first.choice, others, split, true)),
  );
  return found.find((calls) => calls?.length === occurrences.length) ?? occurrences;
}

/** The project's classes that a choice constructs. */
export function classesOf(project: Project, { sites }: ConstructionChoice): ClassNode[] {
  return [...new Set(sites.flatMap(({ expression }) => typeDeclarationAt(project, expression) ?? []))].filter(
    isConcrete,
  );
}

function matching(
  project: Project,
  choice: ConstructionChoice,
  others: readonly ConstructionChoice[],
  splitObjects: boolean,
  staysInFile = false,
): Occurrences {
  const first = occurrenceOf(project, choice, splitObjects, staysInFile);
  const identity = identityOf(project, first);
  const asCopy = (other: ConstructionChoice, split: boolean): Occurrence | undefined => {
    const copy = attempt(() => occurrenceOf(project, other, split, staysInFile));
    const found = copy && identityOf(project, copy);
    if (!copy || found?.key !== identity.key) return undefined;
    return {
      ...copy,
      inputs: first.inputs.map((input) => found.inputs[identity.inputs.indexOf(input)] ?? input),
    };
  };
  return [first, ...others.flatMap((other) => asCopy(other, false) ?? asCopy(other, true) ?? [])];
}

/** The other choices among as many classes, in the files that construct one of them. */
function candidatesFor(project: Project, choice: ConstructionChoice): ConstructionChoice[] {
  const [first] = classesOf(project, choice);
  const files: ts.SourceFile[] = first
    ? usesOf(project, first).sites.map((site) => site.getSourceFile())
    : project.filesMentioning(choice.sites[0]?.expression.getText() ?? "new");
  return [...new Set(files)]
    .filter((file) => project.isEditable(file))
    .flatMap(choicesIn)
    .filter((other) => other !== choice && other.sites.length === choice.sites.length)
    .sort((a, b) => inSourceOrder(a.nodes[0], b.nodes[0]));
}
