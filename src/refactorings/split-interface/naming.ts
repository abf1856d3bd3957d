import { ts } from "ts-morph";
import { hasInterfacePrefix, wordsOf } from "../../engine/codegen/signatures/names";
import { upperFirst } from "../../engine/syntax/names";
import type { Cluster } from "./headings";
import { type User, usersServedBy } from "./users";

const reading = "get find list read load fetch has is can count search query exists peek lookup";
const writing = "set create add insert put save write update delete remove clear reset";
const filler =
  "a an the for of by to from in on at with and or all only used use these this that its their are";
const vague =
  "method function operation op ops api member related stuff section helper side facing thing run do make handle job task";
/** They qualify a topic, and are none themselves. */
const modifiers =
  "max min last current default initial total no allow enable disable count size ms id name type value option base wrapper impl";

const [readingWords, writingWords] = [reading, writing].map((words) => new Set(words.split(" "))) as [
  Set<string>,
  Set<string>,
];
const emptyWords = new Set(`${filler} ${vague}`.split(" "));

const modifierWords = new Set(modifiers.split(" "));

const containerNoun =
  /^(.+)(Options|Config|Configuration|Settings|Context|Props|Params|Parameters|Info|State|Result|Interface|Internals|Private)$/;

export function isReading(key: string): boolean {
  return readingWords.has(wordsOf(key)[0]?.toLowerCase() ?? "");
}

export function isWriting(key: string): boolean {
  return writingWords.has(wordsOf(key)[0]?.toLowerCase() ?? "");
}

/** What a member's name is about: `customer` for `findCustomers`. Words of the type's own name say nothing. */
export function topicsOf(key: string, subject: string): string[] {
  return tellingWords(key, subject).filter(
    (word) => ![readingWords, writingWords, modifierWords].some((words) => words.has(word)),
  );
}

/** Names for a part of `subject`, the best first. None if nothing says what its members have in common. */
export function namesFor(
  { keys, label }: Cluster,
  subject: string,
  users: readonly User[],
  areMethods: boolean,
): string[] {
  const [, prefix = "", base = subject] =
    (hasInterfacePrefix(subject) ? /^(I)(.*)/ : /^([_$]*(?:[\p{Lu}\d]+_+)?)(.*)/u).exec(subject) ?? [];
  // `MethodRetryConfig` is a part of `MethodConfig`, as `UserRepository` is of `Repository`.
  const [, owner = "", noun = base] = containerNoun.exec(base) ?? [];
  const qualified = (words: readonly string[]): string[] =>
    words.length > 0 ? [prefix + owner + words.slice(0, 3).map(upperFirst).join("") + upperFirst(noun)] : [];
  // In the name of a property, such as `readPreference`, no word is a verb.
  const topicsIn = (key: string): string[] =>
    areMethods
      ? topicsOf(key, subject)
      : tellingWords(key, subject).filter((word) => !modifierWords.has(word));
  const topics = keys.flatMap((key) => [...new Set(topicsIn(key))]);
  const timesOf = (topic: string): number => topics.filter((other) => other === topic).length;
  const most = Math.max(...topics.map(timesOf));
  const isShared = areMethods ? most * 3 > keys.length * 2 : most === keys.length;
  const shared = isShared ? [...new Set(topics)].filter((topic) => timesOf(topic) === most) : [];
  // A client says what methods are for, but not what data is.
  const served = areMethods ? usersServedBy(keys, users).filter(({ isIncidental }) => !isIncidental) : [];
  const [client, another] = new Set(served.map(({ name }) => name));
  const purposes = served
    .flatMap(({ name }) => topicsOf(name, subject))
    .filter((word) => topics.includes(word));
  const role = keys.every(isReading) ? "Reader" : keys.every(isWriting) ? "Writer" : undefined;
  const isOneClass = client && !another && served.every(({ node }) => ts.isClassLike(node));
  return [
    ...qualified(tellingWords(label ?? "", subject)),
    ...qualified(shared),
    ...qualified(purposes.slice(0, 1)),
    ...(role && areMethods ? [subject + role] : []),
    ...qualified(isOneClass ? topicsOf(client, subject) : []),
  ];
}

/** For a part that nothing names: after one of its members. */
export function draftNamesFor({ keys }: Cluster, subject: string): string[] {
  return [
    ...keys.flatMap((label) => namesFor({ keys, label }, subject, [], false).slice(0, 1)),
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
    .replace(/(?<=ss|sh|ch|x)es$|(?<=..[^suia]|.ta)(?<!ic)s$/, "");
}
