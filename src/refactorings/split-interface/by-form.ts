import type { Cluster } from "./headings";
import { isReading, isWriting, tellingTopicsOf, topicsOf } from "./naming";

type Keys = readonly string[];

/** For members that neither headings nor clients tell apart: those that share a topic, or else those that read and write. */
export function clustersByForm(keys: Keys, subject: string, areMethods: boolean): Cluster[] {
  const isMost = (some: Keys): boolean => some.length * 4 > keys.length * 3;
  const ownTopicsOf = (key: string): string[] =>
    topicsOf(key, subject).filter(
      (topic) => !isMost(keys.filter((other) => topicsOf(other, subject).includes(topic))),
    );
  const topics = new Map(keys.map((key) => [key, ownTopicsOf(key)]));
  // In `cancelOrder`, the topic follows a verb.
  const isObjectOf = (group: Cluster): boolean =>
    group.keys.every((key) => topics.get(key)?.at(-1) === group.label);
  const byTopic = (open: Keys, fewest: number): Cluster[] => {
    const [largest] = [...new Set([...topics.values()].flat())]
      .map((label) => ({ label, keys: open.filter((key) => topics.get(key)?.includes(label)) }))
      .filter((group) => {
        // A word that mostly trails, as in `textIndexVersion`, is not what the members are about.
        const leading = group.keys.filter((key) => topics.get(key)?.[0] === group.label);
        return (
          group.keys.length >= fewest &&
          (leading.length * 2 > group.keys.length || (areMethods && isObjectOf(group)))
        );
      })
      .sort((a, b) => b.keys.length - a.keys.length);
    const rest = open.filter((key) => !largest?.keys.includes(key));
    return largest ? [largest, ...byTopic(rest, fewest)] : [];
  };
  const roles = areMethods ? [{ keys: keys.filter(isReading) }, { keys: keys.filter(isWriting) }] : [];
  // Two members share a word by chance, so pairs count only where they account for most of the type.
  const complete = [byTopic(keys, 2), roles].find(
    (clusters) =>
      clusters.every((cluster) => cluster.keys.length > 1) &&
      isMost(clusters.flatMap((cluster) => cluster.keys)),
  );
  return complete ?? byTopic(keys, 3);
}

/** Any members that have a word in common, the most first. They may have it by chance. */
export function clustersByWord(keys: Keys, subject: string, areMethods: boolean): Cluster[] {
  const wordsIn = (key: string): string[] => tellingTopicsOf(key, subject, areMethods);
  const [largest] = [...new Set(keys.flatMap(wordsIn))]
    .map((label) => ({ label, keys: keys.filter((key) => wordsIn(key).includes(label)) }))
    .filter((cluster) => cluster.keys.length > 1 && cluster.keys.length < keys.length)
    .sort((a, b) => b.keys.length - a.keys.length);
  const rest = keys.filter((key) => !largest?.keys.includes(key));
  return largest ? [{ keys: largest.keys }, ...clustersByWord(rest, subject, areMethods)] : [];
}
