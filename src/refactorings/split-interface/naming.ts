import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { hasInterfacePrefix, wordsOf } from "../../engine/codegen/signatures/names";
import { layerPrefixOf } from "../../engine/patterns/products/names";
import { upperFirst } from "../../engine/syntax/names";
import type { Cluster } from "./headings";
import { type User, usersServedBy } from "./users";

const reading = "get find list read load fetch has is can count search query exists peek lookup";
const writing = "set create add insert put save write update delete remove clear reset";
const filler =
  "a an the for of by to from in on at with and or all only used use these this that its their are after before per as if when";
const vague =
  "method function operation op ops api member related stuff section helper side facing thing run do make handle job task";
/** They qualify a topic, and are none themselves. */
const modifiers =
  "max min last current default initial total no allow enable disable is has can should count size ms id name type value option base wrapper impl";

const [readingWords, writingWords] = [reading, writing].map((words) => new Set(words.split(" "))) as [
  Set<string>,
  Set<string>,
];
const emptyWords = new Set(`${filler} ${vague}`.split(" "));

const modifierWords = new Set(modifiers.split(" "));

const containerNoun =
  /^(.+)(Options|Config|Configuration|Settings|Context|Props|Properties|Params|Parameters|Info|State|Result|Definition|Descriptor|Model|Interface|Internals|Private)$/;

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

/** The words of a name that could say what members share. In that of a property, such as `readPreference`, none is a verb. */
export function tellingTopicsOf(key: string, subject: string, isMethod: boolean): string[] {
  return isMethod
    ? topicsOf(key, subject)
    : tellingWords(key, subject).filter((word) => !modifierWords.has(word));
}

/** Names for a part of `subject`, the best first. None if nothing says what its members have in common. */
export function namesFor(
  { keys, label }: Cluster,
  subject: string,
  users: readonly User[],
  areMethods: boolean,
): string[] {
  const { prefix, owner, noun } = partsOf(subject);
  // `MethodRetryConfig` is a part of `MethodConfig`, as `UserRepository` is of `Repository`.
  const qualified = (words: readonly string[]): string[] =>
    words.length > 0 ? [prefix + owner + words.slice(0, 3).map(upperFirst).join("") + upperFirst(noun)] : [];
  const topics = keys.flatMap((key) => [...new Set(tellingTopicsOf(key, subject, areMethods))]);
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
  // A heading such as "format checks" says what the members are, and not what kind of subject they make.
  const heading = wordsOf(label ?? "").filter((word) => tellingWords(word, subject).length > 0);
  const isOwnNoun =
    heading.length > 1 &&
    heading.length <= 3 &&
    !owner &&
    stemOf(heading.at(-1) ?? "") !== heading.at(-1)?.toLowerCase();
  return [
    ...(isOwnNoun && wordsOf(noun).length > 1 ? [subject + pascalCase(heading.join(" "))] : []),
    ...qualified(tellingWords(label ?? "", subject)),
    ...qualified(shared),
    ...qualified(purposes.slice(0, 1)),
    ...(role && areMethods ? [subject + role] : []),
    ...qualified(isOneClass ? topicsOf(client, subject) : []),
  ];
}

/** After the client that uses most of a part: `SendMailOptions`, or `SendMailInput`. */
export function namesAfterClient({ keys }: Cluster, subject: string, users: readonly User[]): string[] {
  const { prefix, owner, noun } = partsOf(subject);
  const [client] = usersServedBy(keys, users)
    .filter(({ isIncidental }) => !isIncidental)
    .sort((a, b) => b.keys.size - a.keys.size);
  if (!client || client.keys.size * 2 <= keys.length) return [];
  const purpose = upperFirst(partsOf(client.name).rest);
  const name =
    prefix + (wordsOf(purpose).length > 1 ? "" : owner || noun) + purpose + (owner ? noun : "Input");
  return ts.isClassLike(client.node) && !owner ? [] : [name];
}

/** Names that say only what sort of members a part has. */
export function namesBySort(
  subject: string,
): Record<"optional" | "required" | "functions" | "flags" | "any", string[]> {
  const { prefix, rest, owner } = partsOf(subject);
  const isInput = /(Options|Config|Configuration|Settings|Props|Params|Parameters)$/.test(subject);
  const isReport = /Error|Issue|(Result|Response|Event|Info|File|Document|State)$/.test(subject);
  return {
    optional: isInput ? [] : [`${subject}${isReport ? "Details" : "Options"}`, `${prefix}Optional${rest}`],
    required: [`${prefix}Required${rest}`],
    functions: [`${prefix}${owner || rest}${isInput ? "Callbacks" : "Methods"}`],
    flags: [`${subject}Flags`],
    any: [`${prefix}Base${rest}`, `${prefix}Core${rest}`, `${subject}Part`],
  };
}

/** `V1_`, `Method` and `Config`. The owner is empty if the name is no container of something. */
function partsOf(name: string): Record<"prefix" | "rest" | "owner" | "noun", string> {
  const prefix = hasInterfacePrefix(name) ? "I" : layerPrefixOf(name) || (/^[_$]*/.exec(name)?.[0] ?? "");
  const rest = name.slice(prefix.length);
  const [, owner = "", noun = rest] = containerNoun.exec(rest) ?? [];
  return { prefix, rest, owner, noun };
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
