// What becomes of a value that has no case of its own.
import { ts } from "ts-morph";
import type { Subject } from "../../patterns/branching/subject";
import { mayEscapeItsType } from "../../patterns/branching/unchecked-values";
import type { Project } from "../../project/project";
import { hiddenMemberUses } from "../../semantics/access";
import { isWithin } from "../../syntax/nodes";
import { remaining } from "../specialise/rewrites";
import { type CaseBody, isDefault, type Operation } from "./case-body";
import { holderReads } from "./holder";
import { isKeyGuarded, keyTypeAtStart } from "./key";
import { groupedByLookup } from "./shared-lookup";

/** Code that only throws, and so can stand in the lookup. */
export interface Rejection {
  /** Whether the program shows that another value can arrive. */
  readonly isReachable?: boolean;
  readonly operation: Operation;
  readonly statements: readonly ts.Node[];
  /** Its reads of the key, or else those of the key's holder, which the lookup then takes. */
  readonly reads: readonly ts.Expression[];
  readonly readsHolder: boolean;
}

export function treatmentOfOthers(
  project: Project,
  {
    operations,
    subjects,
    isClosed,
  }: { operations: readonly Operation[]; subjects: readonly Subject[]; isClosed: boolean },
  keepsUnknown: boolean,
): { hasFallback: boolean; rejection?: Rejection } {
  if (!operations.every((operation) => otherBodyOf(operation))) return { hasFallback: false };
  const isUnchecked = (operation: Operation): boolean =>
    isKeyGuarded(project, operation) || keyTypeAtStart(project, operation) !== operation.subject.type;
  // The other operations that share a lookup do not read the key, and never run once it has thrown.
  const reached = groupedByLookup(project, operations).map(([first]) => first);
  if (keepsUnknown || reached.some(isUnchecked)) return { hasFallback: true };

  const mayArrive = !isClosed || subjects.some((subject) => mayEscapeItsType(project, subject));
  const concerned = mayArrive ? reached : operations.filter(hasCodeForOthersOnly);
  if (concerned.length === 0) return { hasFallback: false };
  const rejections = concerned.map((operation) => rejectionIn(project, operation));
  const [first] = rejections;
  const isOneError = first && rejections.every((other) => other && textOf(other) === textOf(first));
  const hasHolder =
    !first?.readsHolder || operations.every((operation) => holderReads(operation).some(ts.isIdentifier));
  // A function that hands on its case's promise would throw where it rejected.
  const mustReject = operations.some(({ region }) => region.extraction.isAsync);
  return isOneError && hasHolder && !mustReject
    ? { hasFallback: false, rejection: { ...first, isReachable: mayArrive } }
    : { hasFallback: true };
}

function otherBodyOf({ bodies }: Operation): CaseBody | undefined {
  return bodies.findLast(isDefault);
}

/** As the `default` of a complete switch has. */
function hasCodeForOthersOnly(operation: Operation): boolean {
  const named = operation.bodies.slice(0, -1);
  const isIdle = (node: ts.Node): boolean => ts.isBlock(node) || ts.isBreakStatement(node);
  return [...(otherBodyOf(operation)?.alive ?? [])].some(
    (node) =>
      !isIdle(node) &&
      !operation.subject.isReadBy(node) &&
      isCode(node) &&
      !named.some(({ alive }) => alive.has(node)),
  );
}

/** A statement, or a branch of a `?:`. */
function isCode(node: ts.Node): boolean {
  return ts.isStatement(node) || (ts.isConditionalExpression(node.parent) && ts.isExpression(node));
}

function rejectionIn(project: Project, operation: Operation): Rejection | undefined {
  const { subject, region } = operation;
  const body = otherBodyOf(operation);
  const statements = body ? remaining(region.code, body.rewrites) : [];
  const last = statements.at(-1);
  if (!body || !last || !statements.slice(0, -1).every(isTypeCheck) || !throws(project, last))
    return undefined;
  const isChanged = [...body.rewrites].some(
    ([node, { kind }]) => kind !== "cast" && isWithin(statements, node),
  );
  const keyReads = [...body.alive].filter(
    (node): node is ts.Expression => subject.isReadBy(node) && ts.isExpression(node),
  );
  const holders = holderReads(operation).filter((read) => body.alive.has(read));
  const readsHolder = holders.some((read) => !isWithin(keyReads, read));
  const reads = readsHolder ? holders : keyReads;
  const { inputs, thisUses, awaits, yields } = region.fragment.captures;
  const captured = [
    ...[...inputs, ...region.outerLocals].flatMap(({ uses }) => uses),
    ...thisUses,
    ...awaits,
    ...yields,
  ];
  const needsMore = captured.some((use) => body.alive.has(use) && !isWithin(reads, use));
  return isChanged ||
    needsMore ||
    hiddenMemberUses(project, statements).some(({ use }) => !isWithin(reads, use))
    ? undefined
    : { operation, statements, reads, readsHolder };
}

/** `const unreachable: never = kind;` or `kind satisfies never;` */
function isTypeCheck(statement: ts.Node): boolean {
  return /^(const [\w$]+: never = [\w$.#]+|[\w$.#]+ satisfies never);?$/.test(statement.getText());
}

function throws({ checker }: Project, statement: ts.Node): boolean {
  const call =
    ts.isReturnStatement(statement) || ts.isExpressionStatement(statement) ? statement.expression : undefined;
  return (
    ts.isThrowStatement(statement) ||
    (!!call &&
      ts.isCallExpression(call) &&
      (checker.getTypeAtLocation(call).flags & ts.TypeFlags.Never) !== 0)
  );
}

/** The same for two rejections that differ only in what they call the key. */
function textOf({ statements, reads, readsHolder }: Rejection): string {
  const texts = statements.map((statement) =>
    reads
      .filter((read) => isWithin([statement], read))
      .reduceRight((text, read) => {
        const start = read.getStart() - statement.getStart();
        return text.slice(0, start) + String(readsHolder) + text.slice(start + read.getWidth());
      }, statement.getText()),
  );
  return texts.join().replace(/^return |\s/g, "");
}
