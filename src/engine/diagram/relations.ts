import type { Box, Relation } from "../pictures";

export function strengthOf({ kind }: Pick<Relation, "kind">): number {
  return { extends: 2, implements: 2, creates: 1, uses: 0 }[kind];
}

/** One line for each pair, without those that only repeat what others show and tangle the picture. */
export function essentialRelations(boxes: readonly Box[], relations: readonly Relation[]): Relation[] {
  const strongest = new Map<string, Relation>();
  for (const relation of relations.toSorted((a, b) => strengthOf(a) - strengthOf(b)))
    strongest.set(`${relation.from} ${relation.to}`, relation);
  const all = [...strongest.values()];
  const supertypesOf = (box: number): number[] =>
    all.filter((relation) => relation.from === box && strengthOf(relation) === 2).map(({ to }) => to);
  const leadsTo = (start: number, end: number, without: Relation): boolean => {
    const reached = new Set([start]);
    for (const box of reached) {
      for (const relation of all)
        if (relation !== without && relation.from === box && relation.kind === "uses")
          reached.add(relation.to);
    }
    return reached.has(end);
  };

  const isRepetition = (relation: Relation): boolean => {
    const { from, to, kind } = relation;
    const [source, target] = [boxes[from], boxes[to]];
    // A table of an interface's implementations points at the interface alone.
    if (kind === "creates")
      return source?.kind === "table" && supertypesOf(to).some((type) => strongest.has(`${from} ${type}`));
    if (kind !== "uses") return false;
    const isInherited = supertypesOf(from).some((type) => strongest.has(`${type} ${to}`));
    const isBackToContext = source?.kind === "interface" && leadsTo(to, from, relation);
    const isCallAmongClients =
      source?.change === "changed" &&
      target?.change === "changed" &&
      target.kind === "function" &&
      all.some((other) => other.from === to && strongest.has(`${from} ${other.to}`));
    return isInherited || isBackToContext || isCallAmongClients;
  };
  return all.filter((relation) => !isRepetition(relation));
}
