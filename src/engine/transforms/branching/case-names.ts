// What the classes or objects of the cases are called.
import { split } from "change-case";
import { ts } from "ts-morph";
import { upperFirst } from "../../syntax/names";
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
export function groupNamesFor({ family, noun }: Naming, { cases }: Group): string[] {
  const [first = "Default", ...others] = cases.flatMap(({ values }) =>
    values.map((value) => caseWordFor(value, noun)),
  );
  const common = split(first)
    .filter((word) => others.every((other) => split(other).includes(word)))
    .join("");
  const list = [first, ...others].join("Or");
  const words = [common, ...(list.length <= longestList ? [list] : []), `Base${first}`];
  return words.filter((word) => word.length > 2).map((word) => word + upperFirst(family.id));
}

/** With `hasDefault`, the base class is the default already. */
export function namesFor({ family, name, noun }: Naming, owner: Case, hasDefault = false): string[] {
  const { id, isClosed, host } = family;
  const suffix = upperFirst(id);
  const present = owner.values.filter(
    ({ value }, index) => index === 0 || (value ?? undefined) !== undefined,
  );
  const all = present.map((value) => caseWordFor(value, noun));
  const isRest =
    id !== "command" && all.length > 1 && (all.length > 3 || all.join("Or").length > longestList);
  const words = id === "command" || isRest ? all.slice(0, 1) : all;
  const word =
    words.length === 0
      ? isClosed
        ? "Unknown"
        : "Default"
      : isRest && !hasDefault && !isRestTaken(family, owner)
        ? "Default"
        : words.join("Or");
  const owning = host && ts.isClassDeclaration(host) ? (host.name?.text ?? "") : "";
  return [
    word.endsWith(suffix) && word !== suffix ? word : word + suffix,
    word + name,
    owning + word + suffix,
  ];
}

/** Whether another case has a better claim to be called the default. */
function isRestTaken({ cases, fallback }: Family, owner: Case): boolean {
  return fallback
    ? fallback !== owner
    : cases.some((other) => other !== owner && other.values.length >= owner.values.length);
}
