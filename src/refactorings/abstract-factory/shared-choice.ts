// A choice of family that several places make alike, as one function beside the factories.
import { ts } from "ts-morph";
import { type Destination, destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { nounOf } from "../../engine/patterns/branching/branchings";
import { type Label, labelsOf } from "../../engine/patterns/branching/comparisons";
import { constantAt, constantsOfType } from "../../engine/patterns/branching/constants";
import { isExhaustive } from "../../engine/patterns/branching/coverage";
import { lacksDefault } from "../../engine/patterns/branching/ladders";
import { Fingerprinter, identityOfName } from "../../engine/patterns/choices/fingerprint";
import type { Family } from "../../engine/patterns/products/families";
import type { Project } from "../../engine/project/project";
import { hiddenMemberUses } from "../../engine/semantics/access";
import { capturesOf, isLocalDeclaration } from "../../engine/semantics/captures";
import { effectsOf, isDroppable } from "../../engine/semantics/effects";
import { isAlwaysEvaluated } from "../../engine/semantics/evaluation-order";
import { declarationAt } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { isDeclarationName } from "../../engine/syntax/names";
import { descendants, isInJavaScript, isWithin, pathOf, unwrap } from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import { typeCode } from "../../engine/transforms/extract-function/types";
import { type FamilyChoice, nodesOf } from "./branches";

interface Way {
  readonly labels: readonly Label[];
  /** Absent in a switch, and for the last `else`. */
  readonly condition?: ts.Expression;
  readonly isDefault: boolean;
  /** The family, or the statement that throws. */
  readonly outcome: Family | ts.ThrowStatement;
}

/** The tests of a choice that always ends in a family or an error, and depends on at most one local value. */
export interface Selection {
  readonly choice: FamilyChoice;
  readonly ways: readonly Way[];
  /** The reads of that value. */
  readonly reads: readonly ts.Expression[];
}

/** Those that stand in more than one place, each with all of its places. */
export function repeatedSelections(
  project: Project,
  choices: readonly FamilyChoice[],
): [Selection, ...Selection[]][] {
  const groups = new Map<string, [Selection, ...Selection[]]>();
  for (const selection of choices.flatMap((choice) => selectionOf(project, choice) ?? [])) {
    const print = fingerprintOf(project, selection);
    if (!groups.get(print)?.push(selection)) groups.set(print, [selection]);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}

/** The file of one of the places, if that declares what the tests name: the factories' file would import it in a cycle. */
export function homeOf(
  project: Project,
  selections: readonly [Selection, ...Selection[]],
): Destination | undefined {
  const named = selections[0].ways
    .flatMap(({ labels, outcome }): ts.Node[] => [
      ...labels.map(({ value }) => value),
      ...("kind" in outcome ? [outcome] : []),
    ])
    .flatMap((code) => descendants(code, ts.isIdentifier).filter(isScopeLookup))
    .flatMap((name) => declarationAt(project, name) ?? [])
    .filter((declaration) => !isLocalDeclaration(declaration));
  const places = selections.flatMap(({ choice }) => nodesOf(choice).slice(0, 1));
  const place = places.find((node) => named.some((declaration) => pathOf(declaration) === pathOf(node)));
  const holder = ts.findAncestor(place, ({ parent }) => ts.isSourceFile(parent));
  const isShared = places.some((other) => holder && pathOf(other) !== pathOf(holder));
  return holder && destinationAt(project, pathOf(holder), holder, isShared);
}

/** The data of the template `abstract-factory/choice`, but for the names. */
export function selectionData(
  draft: Draft,
  { ways, reads }: Selection,
  instanceOf: (family: Family) => string,
  at: Destination,
): object {
  const { project } = draft;
  const [read] = reads;
  const noun = nounOf(read?.getText() ?? "");
  const parameter = isDeclarationName(noun) ? noun : "key";
  const copy = (node: ts.Node): string =>
    copyCode(
      draft,
      node,
      at,
      reads.filter((other) => isWithin([node], other)).map((other) => substitution(other, parameter)),
    );
  const type = read && !isInJavaScript(read) && project.checker.getTypeAtLocation(read);
  const branches = ways.map(({ labels, condition, isDefault, outcome }) => ({
    condition: condition ? copy(condition) : "",
    keys: condition ? [] : labels.map(({ value }) => copy(value)),
    isDefault,
    factory: "kind" in outcome ? "" : instanceOf(outcome),
    rejection: "kind" in outcome ? copy(outcome) : "",
  }));
  const subject = ways.find(({ condition, labels }) => !condition && labels.length > 0)?.labels[0]?.subject;
  return {
    parameters: read
      ? `${parameter}${type ? `: ${typeCode(draft, type, at, declarationAt(project, read))}` : ""}`
      : "",
    key: subject ? copy(subject) : "",
    isEither: !subject && branches.length === 2 && branches.every(({ factory }) => factory),
    branches,
  };
}

function selectionOf(project: Project, choice: FamilyChoice): Selection | undefined {
  const ways = waysOf(project, choice);
  if (!ways) return undefined;
  const tests = [
    ...new Set(
      ways.flatMap(
        ({ condition, labels }) =>
          condition ?? labels.flatMap(({ subject, value }) => [subject ?? value, value]),
      ),
    ),
  ];
  const code = [...tests, ...ways.flatMap(({ outcome }) => ("kind" in outcome ? outcome : []))];
  const { inputs, thisUses, functionBound, awaits, yields } = capturesOf(project, code);
  const roots = [...inputs.flatMap(({ uses }) => uses), ...thisUses].sort((a, b) => a.pos - b.pos);
  const reads = roots.filter(ts.isExpression).map(pathFrom);
  const [first] = reads;
  const isOneValue =
    reads.length === roots.length &&
    reads.every((read) => read.getText() === first?.getText()) &&
    (!first || (!!tests[0] && isWithin([tests[0]], first) && isAlwaysEvaluated(project, first, tests[0])));
  const isMovable =
    functionBound.length + awaits.length + yields.length === 0 &&
    isDroppable(effectsOf(project, tests)) &&
    hiddenMemberUses(project, code).every(({ use }) => isWithin(reads, use));
  return isOneValue && isMovable ? { choice, ways, reads } : undefined;
}

/** `this.config.region` for its `this`, up to a method that is called. */
function pathFrom(root: ts.Expression): ts.Expression {
  const { parent } = root;
  const isLink =
    ts.isPropertyAccessExpression(parent) &&
    !(ts.isCallExpression(parent.parent) && parent.parent.expression === parent);
  return isLink ? pathFrom(parent) : root;
}

function waysOf(project: Project, choice: FamilyChoice): Way[] | undefined {
  if ("ternary" in choice) {
    const ways: Way[] = [];
    for (let rest: ts.Expression = choice.ternary; ;) {
      const link = unwrap(rest);
      const isLast = !ts.isConditionalExpression(link);
      const outcome = choice.versions.get(isLast ? rest : link.whenTrue)?.family;
      if (!outcome) return undefined;
      if (isLast) return [...ways, { labels: [], isDefault: true, outcome }];
      ways.push({ labels: labelsOf(link.condition), condition: link.condition, isDefault: false, outcome });
      rest = link.whenFalse;
    }
  }
  const { ladder, versions } = choice;
  const isSwitch = ladder.statements.some(ts.isSwitchStatement);
  const ways = ladder.arms.flatMap((arm, index): Way[] => {
    const [only, another] = arm.statements;
    const outcome = versions.get(arm)?.family ?? (only && !another && ts.isThrowStatement(only) && only);
    return outcome ? [{ ...arm, condition: isSwitch ? undefined : ladder.tests[index], outcome }] : [];
  });
  return ways.length === ladder.arms.length && (!lacksDefault(ladder) || isExhaustive(project, ladder))
    ? ways
    : undefined;
}

/** Over a closed type only the outcome for each value counts, so a switch and a `?:` can be the same choice. */
function fingerprintOf(project: Project, { ways, reads }: Selection): string {
  const { checker } = project;
  const printer = new Fingerprinter([], (node) =>
    reads.some((read) => read === node) ? "#" : identityOfName(project, node),
  );
  const outcomeOf = (way?: Way): string =>
    !way ? "" : "kind" in way.outcome ? printer.of([way.outcome]) : way.outcome.name;
  const type = reads[0] && checker.getTypeAtLocation(reads[0]);
  const { listed = [], isClosed = false } = type ? constantsOfType(project, type) : {};
  const isByValue = ways.every(({ labels }) =>
    labels.every(
      ({ subject, value, isLoose }) =>
        !isLoose && reads.some((read) => read === subject) && constantAt(project, value),
    ),
  );
  const fallback = ways.find(({ isDefault }) => isDefault);
  const parts =
    isClosed && isByValue
      ? [
          ...listed.map(({ value }) =>
            outcomeOf(
              ways.find(({ labels }) =>
                labels.some((label) => constantAt(project, label.value)?.value === value),
              ) ?? fallback,
            ),
          ),
          fallback && "kind" in fallback.outcome ? outcomeOf(fallback) : "",
        ]
      : ways.map((way) => {
          const tests = way.labels.map(
            ({ subject, value, isLoose }) =>
              `${printer.of(subject ? [subject, value] : [value])} ${!!isLoose}`,
          );
          return `${tests.join()} ${way.isDefault} ${outcomeOf(way)}`;
        });
  return [type && checker.typeToString(type), ...parts].join("\n");
}
