import type { Cluster } from "./headings";
import { isReading, topicsOf } from "./naming";
import type { User } from "./users";

type Keys = readonly string[];

const mostLoners = 4;

/** Members that the same clients use. A client that uses a bit of everything does not tie them all together. */
export function clustersByUse(keys: Keys, users: readonly User[], subject: string): Cluster[] {
  const setsOf = (some: readonly User[]): Keys[] => {
    const sets = some
      .map((user) => keys.filter((key) => user.keys.has(key)))
      .filter(({ length }) => length > 0);
    return [...new Map(sets.map((set) => [set.join(), set])).values()];
  };
  const regular = setsOf(users.filter(({ isIncidental }) => !isIncidental));
  const sets = withoutBridges(regular.length > 0 ? regular : setsOf(users), keys.length);
  const components = componentsOf(sets);
  const groups = components.filter(({ length }) => length > 1).map((group) => [...group]);
  const loners = components.filter(({ length }) => length === 1).flat();
  const unused = keys.filter((key) => !components.some((group) => group.includes(key)));
  const anchors = groups.map((group) => [...group]);
  const strays: string[][] = [];
  for (const key of [...loners, ...unused]) {
    const kin = groups[kinOf(key, anchors, subject)] ?? strays[kinOf(key, strays, subject)];
    if (kin) kin.push(key);
    else if (loners.includes(key)) strays.push([key]);
  }
  const hasRoom = groups.length + strays.length <= mostLoners;
  return [...groups, ...strays.filter(({ length }) => hasRoom || length > 1)].map((group) => ({
    keys: keys.filter((key) => group.includes(key)),
  }));
}

/** The position of the one group whose members share most words with the key. */
function kinOf(key: string, groups: readonly Keys[], subject: string): number {
  // Names that say no more than `create` and `delete` are about the same thing: the type's subject.
  const wordsIn = (name: string): string[] => {
    const memberTopics = topicsOf(name, subject);
    return memberTopics.length > 0 ? memberTopics : [isReading(name) ? "reading" : "writing"];
  };
  const topics = wordsIn(key);
  const scores = groups.map(
    (group) => group.filter((other) => wordsIn(other).some((topic) => topics.includes(topic))).length,
  );
  const best = Math.max(...scores);
  return best > 0 && scores.indexOf(best) === scores.lastIndexOf(best) ? scores.indexOf(best) : -1;
}

/** Leaves out clients, as few as it can, until the others fall into two or more groups. */
function withoutBridges(all: readonly Keys[], size: number): readonly Keys[] {
  const secondSize = (sets: readonly Keys[]): number =>
    componentsOf(sets)
      .map(({ length }) => length)
      .sort((a, b) => b - a)[1] ?? 0;
  const isSplit = (sets: readonly Keys[]): boolean => {
    const largest = Math.max(0, ...componentsOf(sets).map(({ length }) => length));
    return secondSize(sets) > 1 || (secondSize(sets) > 0 && largest * 4 <= size * 3);
  };
  let best = all;
  for (let sets = all.toSorted((a, b) => b.length - a.length); sets.length > 0; sets = sets.slice(1)) {
    if (isSplit(sets)) return sets;
    const [cut] = sets
      .map((_, index) => sets.toSpliced(index, 1))
      .sort((a, b) => secondSize(b) - secondSize(a));
    if (cut && secondSize(cut) > 1) return cut;
    const isWhole = (some: readonly Keys[]): boolean =>
      componentsOf(some).some(({ length }) => length === size);
    if (isWhole(best)) best = sets;
  }
  return best;
}

function componentsOf(sets: readonly Keys[]): Keys[] {
  let components: Keys[] = [];
  for (const set of sets) {
    const touched = components.filter((group) => set.some((key) => group.includes(key)));
    components = [
      ...components.filter((group) => !touched.includes(group)),
      [...new Set([...touched.flat(), ...set])],
    ];
  }
  return components;
}
