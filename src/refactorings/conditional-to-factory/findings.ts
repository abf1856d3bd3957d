// The choices that are worth pointing out to a user who has not asked.
import { ts } from "ts-morph";
import { namesDeclaredIn } from "../../engine/choices/fingerprint";
import { commonEnding } from "../../engine/products/names";
import type { Project } from "../../engine/project";
import { isScopeLookup, occurrences } from "../../engine/syntax/identifiers";
import { contains, enclosingFunction, isWritten, nameText, someDescendant } from "../../engine/syntax/nodes";
import { choicesIn, type ConstructionChoice, isReturning } from "./choice";
import { attempt, occurrencesOf } from "./copies";
import type { Hole } from "./holes";
import { productNoun } from "./result";

const longestPrelude = 3;

export interface Finding {
  /** Where the choice starts, which is also a target for conditional-to-factory. */
  readonly node: ts.Node;
  /** As the code names them. */
  readonly classNames: readonly string[];
  /** What the classes' names have in common, such as `Logger`, or empty. */
  readonly noun: string;
}

export interface RepeatedChoice {
  /** What is chosen: the classes' interface, where they have one. */
  readonly noun: string;
  /** Two or more. Aimed at the first, conditional-to-factory replaces them all. */
  readonly places: readonly ts.Node[];
}

/** The choices among the user's own classes that stand outside a factory. Syntax only, so it errs towards too few. */
export function choicesOutsideFactories(file: ts.SourceFile): Finding[] {
  return choicesIn(file)
    .filter((choice) => isAmongOwnClasses(choice) && !isInFactory(choice) && movesPlainly(choice))
    .map(({ nodes: [node], sites }) => {
      const classNames = [...new Set(sites.map(({ expression }) => expression.getText()))];
      return { node, classNames, noun: commonEnding(classNames.map((name) => name.replace(/.*\./s, ""))) };
    });
}

/** The choices in these files that the project makes in more than one place, each once. */
export function repeatedChoicesIn(project: Project, files: readonly ts.SourceFile[]): RepeatedChoice[] {
  const seen = new Set<ts.Node>();
  return files.flatMap(choicesIn).flatMap((choice): RepeatedChoice | [] => {
    if (seen.has(choice.nodes[0]) || !isAmongOwnClasses(choice)) return [];
    const all = attempt(() => occurrencesOf(project, choice))?.map((own) => own.choice) ?? [];
    for (const own of all) seen.add(own.nodes[0]);
    return all.length > 1
      ? { noun: productNoun(project, choice), places: all.map(({ nodes }) => nodes[0]) }
      : [];
  });
}

/** Built-in classes and errors are picked by what went wrong or what is at hand, and gain nothing from a factory. */
function isAmongOwnClasses({ sites }: ConstructionChoice): boolean {
  const isDeclaredHere = (name: ts.Identifier): boolean =>
    occurrences(name.getSourceFile(), name.text).some((own) => ts.isIdentifier(own) && !isScopeLookup(own));
  return sites.every(
    ({ expression }) =>
      !/(Error|Exception)$/.test(expression.getText()) &&
      (!ts.isIdentifier(expression) || isDeclaredHere(expression)),
  );
}

function isInFactory({ nodes, holes, fork }: ConstructionChoice): boolean {
  const [start] = nodes;
  const owner = enclosingFunction(start);
  if (!owner) return false;
  const names = [owner, owner.parent].map((own) => nameText(own) ?? "");
  const isNamedSo = names.some((name) =>
    /^_?(create|make|build|new|from|of)(?!\p{Ll})|[fF]actory/u.test(name),
  );
  const statements = owner.body && ts.isBlock(owner.body) ? owner.body.statements : [];
  const isResult = fork
    ? holes.every(isReturning)
    : ts.isReturnStatement(start.parent) || start.parent === owner;
  const others = statements.filter((own) => !nodes.some((node) => contains(own, node)));
  const returnsVariable =
    others.length === 2 &&
    others.every((own) => ts.isVariableStatement(own) || /^return [\w$]+;?$/.test(own.getText()));
  return isNamedSo || (isResult && others.length <= 1) || returnsVariable;
}

/** Leaves out what the refactoring might refuse once it sees types, and branches that are mostly other work. */
function movesPlainly({ moved, holes, variable, fork, roles }: ConstructionChoice): boolean {
  const own = new Set([...namesDeclaredIn(moved), variable?.name.getText()]);
  const isTied = (node: ts.Node): boolean =>
    ts.isYieldExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isMetaProperty(node) ||
    ts.isFunctionLike(node) ||
    (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) ||
    (ts.isReturnStatement(node) && !node.expression) ||
    (ts.isIdentifier(node) &&
      isScopeLookup(node) &&
      (node.text === "arguments" || (isWritten(node) && !own.has(node.text))));
  const followsCall = ({ usage: [statement], expression }: Hole): boolean =>
    !!statement &&
    someDescendant(
      statement,
      (node) =>
        node.end <= expression.pos &&
        (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isAwaitExpression(node)),
    );
  const isWhole = !fork || fork.arms.some(({ isDefault }) => isDefault);
  const yieldsOnlyInstances = holes.every(({ sites }) => sites.length > 0);
  return (
    !moved.some((part) => someDescendant(part, isTied)) &&
    holes.every((hole) => hole.prelude.length <= longestPrelude && !followsCall(hole)) &&
    (yieldsOnlyInstances || (isWhole && [...roles.values()].every(({ kind }) => kind === "product")))
  );
}
