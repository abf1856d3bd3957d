import { ts } from "ts-morph";
import { areExclusive, type Label, labelsOf } from "../../engine/patterns/branching/comparisons";
import type { Ladder } from "../../engine/patterns/branching/ladders";
import { Fingerprinter } from "../../engine/patterns/choices/fingerprint";
import type { Project } from "../../engine/project/project";
import { hasNoEffects } from "../../engine/semantics/effects";
import { declarationAt } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { contains, pathOf, unwrap } from "../../engine/syntax/nodes";
import type { ConstructionChoice } from "./choice";
import { endingOf } from "./ending";
import type { Input, Inputs } from "./inputs";

/** What two choices share if one factory can make both. */
export interface Identity {
  readonly key: string;
  /** In an order that is the same for all choices with that key. */
  readonly inputs: readonly Input[];
}

interface Branch {
  readonly labels: readonly Label[];
  readonly isDefault: boolean;
  readonly fallsThrough?: boolean;
  body(): string;
}

/** The same whatever the variables are called, however the branches are written, and whatever is done with the result. */
export function identityOf(
  project: Project,
  choice: ConstructionChoice,
  { inputs, methodOf }: Inputs,
): Identity {
  const order: Input[] = [];
  const placeOf = (node: ts.Node): string => `@${pathOf(node)}:${node.pos}`;
  const printer = new Fingerprinter(
    [...choice.moved, ...(choice.variable ? [choice.variable] : [])],
    (node) => {
      const input = inputs.find(({ uses }) => uses.includes(node as ts.Expression));
      if (input && !order.includes(input)) order.push(input);
      if (input) return `$${order.indexOf(input)}`;
      const declaration =
        isScopeLookup(node) || isQualified(project, node) ? declarationAt(project, node) : undefined;
      const isOwn =
        declaration === choice.variable ||
        choice.moved.some((part) => declaration && contains(part, declaration));
      return declaration && !isOwn ? placeOf(declaration) : undefined;
    },
  );

  const textOf = (branches: readonly Branch[]): string => {
    const labels = branches.flatMap((branch) => branch.labels);
    const isOrdered = !areExclusive(labels) || branches.some(({ fallsThrough }) => fallsThrough);
    const valueOf = ({ value }: Label): string => printer.of([value]);
    const inOrder = <T>(items: readonly T[], rank: (item: T) => string): readonly T[] =>
      isOrdered ? items : items.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1));
    const rankOf = (branch: Branch): string =>
      branch.isDefault ? "~" : (branch.labels.map(valueOf).sort()[0] ?? "");
    // A switch evaluates its subject once, and a ladder for each label.
    const evaluations = new Set(
      labels
        .map(({ subject }) => subject)
        .filter((expression) => expression && !hasNoEffects(project, expression)),
    );
    const texts = inOrder(branches, rankOf).map((branch) => {
      const labels = branch.isDefault && !isOrdered ? [] : inOrder(branch.labels, valueOf);
      const head = labels
        .map(
          ({ subject, value, isLoose }) =>
            printer.of(subject ? [subject, value] : [value]) + (isLoose ? "~" : ""),
        )
        .join("|");
      return `${head}${branch.isDefault ? "*" : ""}{${branch.body()}}${branch.fallsThrough ? "↓" : ""}`;
    });
    return `${printer.of(labels[0]?.subject ? [labels[0].subject] : [])}×${evaluations.size} ${texts.join(" ")}`;
  };
  const forkText = ({ arms }: Ladder): string =>
    textOf(
      arms.map((arm) => ({
        ...arm,
        body(): string {
          const role = choice.roles.get(arm);
          if (role?.kind === "nested") return `${printer.of(role.prelude)} ${forkText(role.fork)}`;
          if (role?.kind === "product")
            return `${printer.of(role.hole.prelude)}→${printer.of([role.hole.expression])}`;
          return role?.kind === "stays" ? "" : printer.of(arm.statements);
        },
      })),
    );
  const ternaryBranches = (value: ts.Expression): Branch[] => {
    const node = unwrap(value);
    if (!ts.isConditionalExpression(node))
      return [{ labels: [], isDefault: true, body: () => `→${printer.of([value])}` }];
    const body = (): string => `→${printer.of([node.whenTrue])}`;
    return [{ labels: labelsOf(node.condition), isDefault: false, body }, ...ternaryBranches(node.whenFalse)];
  };

  const text = choice.fork
    ? forkText(choice.fork)
    : textOf(ternaryBranches(choice.nodes[0] as ts.Expression));
  return { key: `${methodOf ? placeOf(methodOf) : ""}${endingOf(project, choice)} ${text}`, inputs: order };
}

/** `ns.A`, which is the same as an imported `A`. */
function isQualified({ checker }: Project, node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return false;
  return !!checker.getSymbolAtLocation(node.expression)?.declarations?.some(ts.isNamespaceImport);
}
