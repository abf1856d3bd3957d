// What the classes or objects of the cases are called.
import { pascalCase, split } from "change-case";
import { ts } from "ts-morph";
import { upperFirst } from "../../syntax/names";
import { calleeWordOf } from "./actions";
import { isDefault } from "./case-body";
import type { Case, Family } from "./family";
import type { Group } from "./inheritance";
import { caseWordFor } from "./names";

interface Naming {
  readonly family: Family;
  /** The interface. */
  readonly name: string;
  /** What the value is called. */
  readonly noun: string;
}

/** In characters: a name that lists its values, as `RedOrGreen` does. */
const longestList = 30;

/** After what its values have in common, as `InAttribute` for `InAttributeName` and `InAttributeValue`. */
export function groupNamesFor(naming: Naming, { cases }: Group): string[] {
  const words = wordsOf(naming, cases);
  const list = words.join("Or");
  return [commonPartOf(words), ...(list.length <= longestList ? [list] : []), `Base${words[0] ?? "Default"}`]
    .filter((word) => word.length > 2)
    .map((word) => word + upperFirst(naming.family.id));
}

/** With `hasDefault`, the base class is the default already. */
export function namesFor(naming: Naming, owner: Case, hasDefault = false): string[] {
  const { id, host } = naming.family;
  const suffix = upperFirst(id);
  const word = wordOf(naming, owner, hasDefault);
  const owning = host && ts.isClassDeclaration(host) ? (host.name?.text ?? "") : "";
  return [
    word.endsWith(suffix) && word !== suffix ? word : word + suffix,
    word + naming.name,
    owning + word + suffix,
  ];
}

/** A case of many values is the default, or is called after what they have in common or what it does for them. */
function wordOf(naming: Naming, owner: Case, hasDefault: boolean): string {
  const { id, isClosed, cases, fallback } = naming.family;
  const words = wordsOf(naming, [owner]);
  const [first] = words;
  if (first === undefined) return isClosed ? "Unknown" : "Default";
  const list = words.join("Or");
  const isListable =
    words.length === 1 || (id !== "command" && words.length <= 3 && list.length <= longestList);
  const isRest = !hasDefault && owner.bodies.every(isDefault);
  if (isRest && (!isListable || (owner === fallback && owner.values.length > 1))) return "Default";
  if (isListable) return list;
  const common = commonPartOf(words);
  const others = cases.filter((other) => other !== owner);
  const isPhrase = words.every((word) =>
    split(common).length > 1 ? word.includes(common) : word.startsWith(common),
  );
  const isTelling =
    common.length > 2 && isPhrase && !wordsOf(naming, others).some((word) => word.startsWith(common));
  if (isTelling) return common;
  // The labels of one command are mostly other words for the first.
  if (id === "command") return first;
  return calleeWordOf(owner.bodies.filter((body) => !isDefault(body))) ?? (words.length === 2 ? list : first);
}

/** `null` and `undefined` add nothing to the name of a case that has other values, nor does `MODE_` to a mode's. */
function wordsOf({ noun }: Naming, cases: readonly Case[]): string[] {
  const prefix = pascalCase(noun);
  return cases
    .flatMap(({ values }) => values)
    .filter(({ value }, index) => index === 0 || (value ?? undefined) !== undefined)
    .map((constant) => {
      const word = caseWordFor(constant, noun);
      const rest =
        word.startsWith(prefix) && typeof constant.value !== "boolean" ? word.slice(prefix.length) : "";
      return /^\p{Lu}\p{Ll}{2}/u.test(rest) ? rest : word;
    });
}

function commonPartOf(words: readonly string[]): string {
  const partsOf = (word = ""): string[] => split(word.replace(/(?<=\p{L})(?=\d)/gu, " "));
  return partsOf(words[0])
    .filter((part) => words.every((word) => partsOf(word).includes(part)))
    .join("");
}
