import { ts } from "ts-morph";
import { areExclusive, type Label, labelsOf } from "../../engine/patterns/branching/comparisons";
import type { Ladder } from "../../engine/patterns/branching/ladders";
import { Fingerprinter, identityOfName } from "../../engine/patterns/choices/fingerprint";
import type { Project } from "../../engine/project/project";
import { hasNoEffects } from "../../engine/semantics/effects";
import { declarationAt } from "../../engine/semantics/symbols";
import { isWithin, pathOf, unwrap } from "../../engine/syntax/nodes";
import type { Input, Occurrence } from "./inputs";
import { endingOf } from "./movable";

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
export function identityOf(project: Project, { choice, inputs, methodOf, extraction }: Occurrence): Identity {
  const order: Input[] = [];
  const printer = new Fingerprinter(choice.moved, (node) => {
    const input = inputs.find((uses) => uses.includes(node as ts.Expression));
    if (input && !order.includes(input)) order.push(input);
    if (input) return `$${order.indexOf(input)}`;
    const isInner =
      ts.isIdentifier(node) && isWithin(choice.moved, declarationAt(project, node) ?? node.getSourceFile());
    return isInner ? undefined : identityOfName(project, node);
  });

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
  const ladderText = ({ arms }: Ladder): string =>
    textOf(
      arms.map((arm) => ({
        ...arm,
        body(): string {
          const role = choice.roles.get(arm);
          if (role?.kind === "nested") return `${printer.of(role.prelude)} ${ladderText(role.ladder)}`;
          if (role?.kind === "product")
            return `${printer.of(role.product.prelude)}→${printer.of([role.product.expression])}`;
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

  const [start] = choice.nodes;
  const declarations = printer.of(choice.declarations ?? []);
  const branches = choice.ladder
    ? ladderText(choice.ladder)
    : ts.isExpression(start)
      ? textOf(ternaryBranches(start))
      : printer.of([start]);
  // Several results come back under their names.
  const results = extraction.outputs.map(({ name }, _, all) => (all.length > 1 ? name : "")).join();
  const context = [
    methodOf && `${pathOf(methodOf)}:${methodOf.pos}`,
    endingOf(project, choice),
    choice.isWhole && results,
  ];
  return { key: [...context, declarations, branches].join(" "), inputs: order };
}
