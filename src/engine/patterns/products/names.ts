import { pascalCase, split } from "change-case";
import type { ts } from "ts-morph";
import { basename, dirname, isInside, withoutExtension } from "../../project/paths";
import { subjectName } from "../../semantics/symbols";
import { freeName, lowerFirst, upperFirst } from "../../syntax/names";
import { pathOf } from "../../syntax/nodes";

/** What a type's instances are called: `Account` for `IAccount`, `V1_Account`, `BaseAccount` and `AccountInterface`. */
export function nounOf(type: ts.Node): string {
  return nounFor(subjectName(type));
}

/** `V1_` for `V1_Account` and `V1_save`, which tells the layer or version that a name belongs to. Mostly empty. */
export function layerPrefixOf(typeName: string): string {
  return /^\p{Lu}[\p{Lu}\d]*_+(?=\p{L}.*\p{Ll})/u.exec(typeName)?.[0] ?? "";
}

export function nounFor(typeName: string): string {
  return upperFirst(
    typeName
      .slice(layerPrefixOf(typeName).length)
      .replace(/^(_+|I(?=\p{Lu}\p{Ll})|(Base|Abstract)(?=\p{Lu}))/u, "")
      .replace(/(?<=.)(Base|Interface)$/, ""),
  );
}

/** `Channel` for `ChannelImpl`. */
export function plainNameOf(node: ts.Node): string {
  return upperFirst(withoutImpl(subjectName(node)));
}

export function withoutImpl(name: string): string {
  return name.replace(/(?<=.)(Impl|Implementation)$/, "");
}

/** The words with which all names begin: `Pool` for `PoolClosedError` and `PoolClearedError`. */
export function commonBeginning(names: readonly string[]): string {
  const [first = [], ...others] = names.map((name) => split(name));
  const length = first.findIndex((word, index) => others.some((words) => words[index] !== word));
  return (length < 0 ? first : first.slice(0, length)).join("");
}

/** `Failed` for `SelectionFailed`, of the noun `SelectionEvent`. The noun itself stays whole. */
export function withoutBeginningOf(noun: string, name: string): string {
  const rest = name.slice(commonBeginning([noun, name]).length);
  return /^\p{Lu}/u.test(rest) ? rest : name;
}

/** The words with which all names end: `Logger` for `FileLogger` and `ConsoleLogger`. */
export function commonEnding(names: readonly string[]): string {
  const [first = [], ...others] = names.map((name) => split(name).reverse());
  const length = first.findIndex((word, index) => others.some((words) => words[index] !== word));
  return (length < 0 ? first : first.slice(0, length)).reverse().join("");
}

/** What a class's name adds to the noun: `Savings` for `SavingsAccount`. Empty if it adds nothing. */
export function qualifierOf(name: string, noun: string): string {
  const words = split(withoutImpl(name));
  const nounWords = split(noun).map((word) => word.toLowerCase());
  const isOfNoun = (word = ""): boolean => nounWords.includes(word.toLowerCase());
  const count = words.length;
  while (isOfNoun(words.at(-1))) words.pop();
  // The noun may stand around the qualifier, as `UserStore` does in `UserFileStore`.
  const opening = nounWords.slice(0, Math.max(0, nounWords.length - (count - words.length)));
  const isAtStart = (part: string[]): boolean =>
    part.every((word, index) => words[index]?.toLowerCase() === word);
  if (isAtStart(nounWords)) words.splice(0, nounWords.length);
  else if (isAtStart(opening) && words.length > opening.length) words.splice(0, opening.length);
  return upperFirst(words.join(""));
}

/** What tells each class from the others, such as `Savings` and `Checking`. No two are the same in any letter case. */
export function distinctNames(classes: readonly ts.Node[], noun: string): string[] {
  const isOfOneLayer = new Set(classes.map((node) => layerPrefixOf(subjectName(node)))).size === 1;
  const nameOf = (node: ts.Node): string =>
    subjectName(node).slice(isOfOneLayer ? layerPrefixOf(subjectName(node)).length : 0);
  const names = classes.map(nameOf);
  // Classes may share a last word that their interface lacks, as `FileAppender` and `ConsoleAppender` do.
  const ending = classes.length > 1 ? (split(commonEnding(names)).at(-1) ?? "") : "";
  const qualifiers = names.map(
    (name) => qualifierOf(qualifierOf(name, ending) || name, noun) || nounFor(withoutImpl(name)),
  );
  const beginning = commonBeginning(qualifiers);
  const rests = qualifiers.map((name) => name.slice(beginning.length));
  const preferredNames = rests.every((rest) => /^\p{Lu}/u.test(rest)) ? rests : qualifiers;
  const taken = new Set<string>();
  return classes.map((node, index) => {
    const [preferred = noun, name = noun] = [preferredNames[index], names[index]];
    const isShared = (all: string[], candidate: string): boolean =>
      all.indexOf(candidate) !== all.lastIndexOf(candidate);
    const places = [basename(dirname(pathOf(node))), withoutExtension(basename(pathOf(node)))];
    const isFolderShared = classes.some(
      (other) => other !== node && nameOf(other) === name && dirname(pathOf(other)) === dirname(pathOf(node)),
    );
    // The folder that holds all the namesakes tells none of them apart.
    const isOutermost = classes.every(
      (other) => nameOf(other) !== name || isInside(pathOf(other), dirname(pathOf(node))),
    );
    const place = isFolderShared ? places[1] : isOutermost ? "" : places[0];
    const placed = pascalCase(place ?? "") + qualifierOf(name, noun) || preferred;
    const best = !isShared(preferredNames, preferred)
      ? preferred
      : isShared(names, name)
        ? placed
        : name.replace(/^\p{Lu}+_+/u, (layer) => pascalCase(layer));
    const free = freeName(/^\p{L}/u.test(best) ? best : name, (candidate) =>
      taken.has(candidate.toLowerCase()),
    );
    taken.add(free.toLowerCase());
    return free;
  });
}

/** `creditCard` for `CreditCard`, `sms` for `SMS`. */
export function keyFor(name: string): string {
  return /^\p{Ll}/u.test(name) ? name : lowerFirst(name);
}

/** What a factory of such things may be called, the best first. */
export function factoryNames(noun: string, style: string): string[] {
  return style === "function" ? [`create${noun}`, `make${noun}`] : [`${noun}Factory`, `${noun}Creator`];
}
