import { ts } from "ts-morph";
import { memoized } from "../../memoized";
import { accessibilityOf } from "../../semantics/access";
import { descendants, isStatic, nameText } from "../../syntax/nodes";

const fewFiles = 6;

/**
 * The member behind which new methods go: `preferred`, unless the classes of the model files all order such members
 * otherwise. Absent for the start of the class. Code with a field stays where it is put, as its order has effects.
 */
export function anchorByOrder(
  owner: ts.ClassLikeDeclaration,
  code: string,
  preferred: ts.Node | undefined,
  models: readonly ts.SourceFile[],
): ts.Node | undefined {
  const parsed = ts.createSourceFile("members.ts", `class _ {\n${code}\n}`, ts.ScriptTarget.Latest, true);
  const added = parsed.statements.filter(ts.isClassDeclaration).flatMap(({ members }) => [...members]);
  const { members } = owner;
  const wanted = members.findIndex((member) => member === preferred) + 1;
  if (!added.every(ts.isFunctionLike) || members[wanted - 1] !== preferred) return preferred;

  const pairs = new Set(models.flatMap((file) => [...orderedPairsIn(file)]));
  // Among many files, one other makes no habit.
  const isHabit = (pair: string): boolean => {
    const showing = models.filter((file) => orderedPairsIn(file).has(pair));
    return (
      showing.length > 1 ||
      showing[0] === owner.getSourceFile() ||
      (showing.length > 0 && models.length <= fewFiles)
    );
  };
  const isAgainstHabit = (first: ts.ClassElement, second: ts.ClassElement): boolean => {
    const [inOrder, reversed] = [pairsOf(first, second), pairsOf(second, first)];
    const level = inOrder.findIndex((pair, index) => pairs.has(pair) || pairs.has(reversed[index] ?? ""));
    return level >= 0 && !pairs.has(inOrder[level] ?? "") && isHabit(reversed[level] ?? "");
  };
  const offencesAt = (position: number): number =>
    added.flatMap((member) =>
      members.filter((other, index) =>
        index < position ? isAgainstHabit(other, member) : isAgainstHabit(member, other),
      ),
    ).length;
  // Overloads, and a getter with its setter, stay together.
  const isBetweenNamesakes = (position: number): boolean => {
    const [above, below] = [members[position - 1], members[position]];
    return !!above && !!below && nameText(above) === nameText(below);
  };
  if (offencesAt(wanted) === 0) return preferred;
  const [best] = [...Array(members.length + 1).keys()]
    .filter((position) => !isBetweenNamesakes(position))
    .map((position) => ({ position, offences: offencesAt(position) }))
    .sort((a, b) => a.offences - b.offences || Math.abs(a.position - wanted) - Math.abs(b.position - wanted));
  return members[(best?.position ?? wanted) - 1];
}

/** Which kinds of member stand before which others, somewhere in the file. */
const orderedPairsIn = memoized((file: ts.SourceFile): Set<string> => {
  const pairs = new Set<string>();
  for (const { members } of descendants(file, ts.isClassLike)) {
    const firstOfKind = new Map<string, ts.ClassElement>();
    for (const member of members) {
      for (const earlier of firstOfKind.values())
        for (const pair of pairsOf(earlier, member)) pairs.add(pair);
      const kind = kindsOf(member).join();
      if (!firstOfKind.has(kind)) firstOfKind.set(kind, member);
    }
  }
  return pairs;
});

function pairsOf(first: ts.ClassElement, second: ts.ClassElement): string[] {
  const later = kindsOf(second);
  return kindsOf(first).map((kind, level) => `${kind} < ${later[level]}`);
}

/** The most exact first. */
function kindsOf(member: ts.ClassElement): string[] {
  if (ts.isConstructorDeclaration(member)) return ["constructor", "constructor"];
  const kind = `${isStatic(member) ? "static " : ""}${ts.isAccessor(member) ? "accessor" : ts.isMethodDeclaration(member) ? "method" : "field"}`;
  return [`${accessibilityOf(member)} ${kind}`, kind];
}
