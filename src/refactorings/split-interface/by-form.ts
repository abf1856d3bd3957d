import { ts } from "ts-morph";
import { type Entry, startsParagraph } from "./body";
import type { Cluster } from "./headings";
import { isReading, topicsOf } from "./naming";

type Keys = readonly string[];

const fewestToHalve = 6;

/** For members that neither headings nor clients tell apart: the first of these ways that gives two real groups. */
export function clustersByForm(keys: Keys, entries: readonly Entry[], subject: string): Cluster[] {
  const nodeOf = (key: string): ts.TypeElement | undefined =>
    entries.find((entry) => entry.key === key)?.node;
  const isMethod = (key: string): boolean => {
    const node = nodeOf(key);
    return (
      !!node &&
      (ts.isMethodSignature(node) ||
        (ts.isPropertySignature(node) && !!node.type && ts.isFunctionTypeNode(node.type)))
    );
  };
  const inTwo = (test: (key: string) => boolean, yes?: string, no?: string): Cluster[] => [
    { keys: keys.filter(test), label: yes },
    { keys: keys.filter((key) => !test(key)), label: no },
  ];
  const topics = byTopic(keys, subject);
  const ways = [
    topics.flatMap((cluster) => cluster.keys).length * 2 >= keys.length ? topics : [],
    byParagraph(keys, entries),
    keys.every(isMethod) ? inTwo(isReading) : inTwo(isMethod, "operations", "data"),
    topics,
    inTwo((key) => !nodeOf(key)?.questionToken, "required", "optional"),
    inTwo((key) => topics[0]?.keys.includes(key) ?? false),
  ];
  const found = ways.find(
    (clusters) => clusters.length > 1 && clusters.every((cluster) => cluster.keys.length > 1),
  );

  return (
    found ??
    (entries.length >= fewestToHalve && keys.length > 1
      ? inTwo((key) => keys.indexOf(key) * 2 < keys.length)
      : [])
  );
}

/** Members whose names share a word, the most common word first. */
function byTopic(keys: Keys, subject: string): Cluster[] {
  const groups = [...new Set(keys.flatMap((key) => topicsOf(key, subject)))]
    .map((label) => ({ label, keys: keys.filter((key) => topicsOf(key, subject).includes(label)) }))
    .filter((group) => group.keys.length > 1 && group.keys.length < keys.length);
  const [largest] = groups.sort((a, b) => b.keys.length - a.keys.length);
  if (!largest) return [];
  const rest = keys.filter((key) => !largest.keys.includes(key));
  const label = topicsOf(rest[0] ?? "", subject).find((topic) =>
    rest.every((key) => topicsOf(key, subject).includes(topic)),
  );
  return [largest, ...(label && rest.length > 1 ? [{ label, keys: rest }] : byTopic(rest, subject))];
}

function byParagraph(keys: Keys, entries: readonly Entry[]): Cluster[] {
  const paragraphs: Set<string>[] = [];
  const open = new Set(keys);
  for (const entry of entries) {
    if (paragraphs.length === 0 || startsParagraph(entry)) paragraphs.push(new Set());
    if (entry.key !== undefined && open.delete(entry.key)) paragraphs.at(-1)?.add(entry.key);
  }
  return paragraphs.filter(({ size }) => size > 0).map((paragraph) => ({ keys: [...paragraph] }));
}
