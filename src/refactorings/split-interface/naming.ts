import { hasInterfacePrefix, wordsOf } from "../../engine/codegen/signatures/names";
import { upperFirst } from "../../engine/syntax/names";
import type { Cluster } from "./headings";
import type { User } from "./users";

const reading = "get find list read load fetch has is can count search query exists peek lookup";
const writing = "set create add insert put save write update delete remove clear reset";
const filler =
  "a an the for of by to from in on at with and or all only used use these this that its their are";
const vague =
  "method function operation op api member related stuff section helper side facing thing run do make handle job task";

const [readingWords, writingWords] = [reading, writing].map((words) => new Set(words.split(" "))) as [
  Set<string>,
  Set<string>,
];
const emptyWords = new Set(`${filler} ${vague}`.split(" "));

const containerNoun =
  /^(.+)(Options|Config|Configuration|Settings|Context|Props|Params|Parameters|Info|State)$/;

export function isReading(key: string): boolean {
  return readingWords.has(wordsOf(key)[0]?.toLowerCase() ?? "");
}

function isWriting(key: string): boolean {
  return writingWords.has(wordsOf(key)[0]?.toLowerCase() ?? "");
}

/** What a member's name is about: `customer` for `findCustomers`. Words of the type's own name say nothing. */
export function topicsOf(key: string, subject: string): string[] {
  return tellingWords(key, subject).filter((word) => !readingWords.has(word) && !writingWords.has(word));
}

/** Names for a part of `subject`, the best first. */
export function namesFor(
  { keys, label }: Cluster,
  subject: string,
  users: readonly User[],
  hasMethods: boolean,
): string[] {
  const [, prefix = "", base = subject] =
    (hasInterfacePrefix(subject) ? /^(I)(.*)/ : /^([_$]*)(.*)/).exec(subject) ?? [];
  // `MethodRetryConfig` is a part of `MethodConfig`, as `UserRepository` is of `Repository`.
  const [, owner = "", noun = base] = containerNoun.exec(base) ?? [];
  const qualified = (words: readonly string[]): string[] =>
    words.length > 0 ? [prefix + owner + words.slice(0, 3).map(upperFirst).join("") + upperFirst(noun)] : [];
  const [only, second] = keys;
  const isOneProperty = only !== undefined && second === undefined && !hasMethods;
  const topics = keys.flatMap((key) => topicsOf(key, subject));
  const timesOf = (topic: string): number => topics.filter((other) => other === topic).length;
  const [topic] = topics
    .filter((other) => timesOf(other) * 2 > keys.length)
    .sort((a, b) => timesOf(b) - timesOf(a));
  const served = users.filter(
    (user) => !user.isIncidental && [...user.keys].every((key) => keys.includes(key)),
  );
  const [client, another] = new Set(served.map(({ name }) => name));
  const purposes = served
    .flatMap(({ name }) => topicsOf(name, subject))
    .filter((word) => topics.includes(word));
  const role = keys.every(isReading) ? "Reader" : keys.every(isWriting) ? "Writer" : undefined;
  const labelled = tellingWords(label ?? "", subject);
  return [
    ...(/^(data|operations)$/.test(label ?? "") ? [subject + upperFirst(label ?? "")] : qualified(labelled)),
    ...qualified(
      isOneProperty ? wordsOf(only).filter((word) => !wordsOf(subject).includes(upperFirst(word))) : [],
    ),
    ...qualified(topic ? [topic] : []),
    ...qualified(purposes.slice(0, 1)),
    ...(role ? [subject + role] : []),
    ...qualified(client && !another ? topicsOf(client.replace(/\..*/, ""), subject) : []),
    ...keys.flatMap((key) => qualified(tellingWords(key, subject))),
    `${subject}Part`,
  ];
}

function tellingWords(text: string, subject: string): string[] {
  const subjectStems = wordsOf(subject).map(stemOf);
  return wordsOf(text)
    .map(stemOf)
    .filter((word) => word.length > 1 && !emptyWords.has(word) && !subjectStems.includes(word));
}

function stemOf(word: string): string {
  return word
    .toLowerCase()
    .replace(/(?<=..)ies$/, "y")
    .replace(/(?<=ss|sh|ch|x)es$|(?<=.[^suia]|.ta)(?<!ic)s$/, "");
}
