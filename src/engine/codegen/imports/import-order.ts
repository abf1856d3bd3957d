import { isBuiltin } from "node:module";
import type { ts } from "ts-morph";
import { memoized } from "../../memoized";
import { importsOf } from "../../syntax/imports";
import { type Votes, winners } from "../templates/votes";

/** What decides the place of an import or a re-export among others. */
export interface Ordered {
  readonly specifier: string;
  /** The first name that it binds. */
  readonly name: string;
  readonly isType: boolean;
}

export interface Position<T> {
  readonly neighbour: T;
  readonly side: "before" | "after";
  /** Whether the others are in an order that tells this place. */
  readonly isByOrder: boolean;
}

const groups = ["built-in", "package", "alias", "parent", "sibling"] as const;
type Group = (typeof groups)[number];

/** Made on first need, which takes some milliseconds. */
let collator: Intl.Collator | undefined;
const byCode = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
const byLetters = (a: string, b: string): number => byCode(a.toLowerCase(), b.toLowerCase());
const naturally = (a: string, b: string): number =>
  (collator ??= new Intl.Collator("en", { numeric: true })).compare(a, b);
const byFolders = (a: string, b: string): number =>
  byLetters(a.replaceAll("/", "\0"), b.replaceAll("/", "\0"));

type Order<T> = (a: T, b: T) => number;

/** The orders that lint rules and editors keep, the commonest first. */
const statementOrders: readonly Order<Ordered>[] = [
  ...[byFolders, byLetters, byCode, naturally].map(
    (order): Order<Ordered> =>
      (a, b) =>
        order(a.specifier, b.specifier),
  ),
  ...[byLetters, byCode].map(
    (order): Order<Ordered> =>
      (a, b) =>
        order(a.name, b.name),
  ),
];

const withoutType = (element: string): string => element.replace(/^type\s+/, "");
const typeRank = (element: string): number => Number(withoutType(element) !== element);
const elementOrders: readonly Order<string>[] = [0, 1, -1].flatMap((typesLast) =>
  [byLetters, byCode, naturally].map(
    (order): Order<string> =>
      (a, b) =>
        typesLast * (typeRank(a) - typeRank(b)) || order(withoutType(a), withoutType(b)),
  ),
);

/** Where a name goes between the braces of an import: in its place if they are sorted, and otherwise last. */
export function indexAmongNames(elements: readonly string[], added: string): number {
  return sortedIndex(elements, added, elementOrders) ?? elements.length;
}

/** Where a statement goes: into its group, and in its place if that is sorted. Absent if there is none yet. */
export function positionAmong<T extends Ordered>(all: readonly T[], added: Ordered): Position<T> | undefined {
  const peers = keepsTypesApart(all) ? all.filter(({ isType }) => isType === added.isType) : all;
  const sameModule = peers.findLast(({ specifier }) => specifier === added.specifier);
  if (sameModule) return { neighbour: sameModule, side: "after", isByOrder: true };
  const group = peers.filter((other) => rankOf(other) === rankOf(added));
  const sorted = sortedIndex<Ordered>(group, added, statementOrders);
  const [index, isByOrder] = [sorted ?? group.length, sorted !== undefined];
  const previous =
    group.length > 0 ? group[index - 1] : peers.findLast((other) => rankOf(other) < rankOf(added));
  const next = group[0] ?? peers[0];
  return previous
    ? { neighbour: previous, side: "after", isByOrder }
    : next && { neighbour: next, side: "before", isByOrder };
}

export function byGroupAndPath(a: Ordered, b: Ordered): number {
  return rankOf(a) - rankOf(b) || byFolders(a.specifier, b.specifier);
}

/** Whether the files put a blank line between imports of these two modules. */
export function setsApart(files: readonly ts.SourceFile[], first: string, second: string): boolean {
  const habits = winners(files.map(blankLinesIn));
  return (
    bordersBetween(first, second)
      .map((border) => habits[border])
      .find((habit) => habit !== undefined) ?? false
  );
}

const blankLinesIn = memoized((file: ts.SourceFile): Votes<Record<string, boolean>> => {
  const votes: Votes<Record<string, boolean>> = {};
  importsOf(file).forEach(({ specifier, statement }, index, imports) => {
    const above = imports[index - 1];
    if (above?.statement.end !== statement.pos) return;
    const isSetOff = /\n\s*\n/.test(file.text.slice(statement.pos, statement.getStart()));
    for (const border of bordersBetween(above.specifier.text, specifier.text))
      (votes[border] ??= []).push(isSetOff);
  });
  return votes;
});

/** Names for the border between two groups, the most exact first. */
function bordersBetween(first: string, second: string): string[] {
  if (groupOf(first) === groupOf(second)) return [];
  const exact = [groupOf(first), groupOf(second)].sort().join(" ");
  return first.startsWith(".") === second.startsWith(".") ? [exact] : [exact, "relative or not"];
}

/** Absent if the items are in none of the orders. */
function sortedIndex<T>(items: readonly T[], added: T, orders: readonly Order<T>[]): number | undefined {
  const order = orders.find((compare) =>
    items.every((item, index) => compare(items[index - 1] ?? item, item) <= 0),
  );
  if (!order) return undefined;
  const index = items.findIndex((item) => order(item, added) > 0);
  return index < 0 ? items.length : index;
}

/** Whether all type imports stand at one end, and not just by their paths. */
function keepsTypesApart(all: readonly Ordered[]): boolean {
  const changes = all.filter(({ isType }, index) => isType !== (all[index - 1]?.isType ?? isType));
  return changes.length === 1 && all.some((item, index) => byGroupAndPath(all[index - 1] ?? item, item) > 0);
}

function rankOf({ specifier }: Ordered): number {
  return groups.indexOf(groupOf(specifier));
}

function groupOf(specifier: string): Group {
  if (specifier.startsWith(".")) return specifier.startsWith("..") ? "parent" : "sibling";
  if (/^(@\/|[~#$]|src\/)/.test(specifier)) return "alias";
  return isBuiltin(specifier) ? "built-in" : "package";
}
