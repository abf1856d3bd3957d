import type { ts } from "ts-morph";
import { attempt } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { type ClassNode, isConcrete, typeDeclarationAt } from "../../engine/semantics/hierarchy";
import { inSourceOrder } from "../../engine/semantics/references";
import { withAliases } from "./aliases";
import { choicesIn, type ConstructionChoice } from "./choice";
import { requireMovable } from "./guards";
import { identityOf } from "./identity";
import { type Input, type Inputs, inputsOf } from "./inputs";

/** One place where a choice is made. Its inputs are in the order of the factory's parameters. */
export interface Occurrence extends Inputs {
  readonly choice: ConstructionChoice;
}

/** The choice itself, followed by the same choice elsewhere in the project. Refuses a choice that cannot move. */
export function occurrencesOf(project: Project, choice: ConstructionChoice): [Occurrence, ...Occurrence[]] {
  return project.rememberFor("occurrences of a choice", choice, () => {
    const original = withAliases(project, choice);
    requireMovable(project, original);
    const others = candidatesFor(project, choice).map((other) => withAliases(project, other));
    const whole = matching(project, original, others, false);
    const split = whole.length > others.length ? whole : matching(project, original, others, true);
    return split.length > whole.length ? split : whole;
  });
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
): [Occurrence, ...Occurrence[]] {
  const own = inputsOf(project, choice, splitObjects);
  const identity = identityOf(project, choice, own);
  const asOccurrence = (other: ConstructionChoice, split: boolean): Occurrence | undefined => {
    const inputs = attempt(() => inputsOf(project, other, split));
    const found = inputs && identityOf(project, other, inputs);
    if (!inputs || found?.key !== identity.key) return undefined;
    const counterpartOf = (input: Input): Input | [] => found.inputs[identity.inputs.indexOf(input)] ?? [];
    return { ...inputs, choice: other, inputs: own.inputs.flatMap(counterpartOf) };
  };
  return [
    { ...own, choice },
    ...others.flatMap((other) => asOccurrence(other, false) ?? asOccurrence(other, true) ?? []),
  ];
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
