import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { UsageError } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { memberClash, requireFreeMemberName } from "../../engine/semantics/member-names";
import {
  isMemberName,
  listed,
  lowerFirst,
  requireDeclarationName,
  upperFirst,
} from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import type { Case, Cases } from "./cases";

export interface Naming {
  readonly name: string;
  /** Names that the user chose for the method's parameters. */
  readonly parameters: readonly string[];
}

export function suggestedNames(project: Project, { owner, cases }: Cases): string[] {
  const names: string[] = [];
  const isTaken = (name: string): boolean =>
    names.includes(name) ||
    !isMemberName(name) ||
    name === "constructor" ||
    !!memberClash(project, owner.parent, name, "static");
  for (const { preferredNames } of cases) {
    const candidates = [
      ...preferredNames,
      ...preferredNames.map((name) => `create${upperFirst(name)}`),
      "create",
    ];
    names.push(candidates.find((name) => !isTaken(name)) ?? candidates.find(isMemberName) ?? "create");
  }
  return names;
}

/** Each text lists `name` in the cases' order or `case=name` in any, and a name may go on as `(rho, theta)`. */
export function namingsOf(project: Project, all: Cases, texts: readonly string[]): Map<Case, Naming> {
  const suggested = suggestedNames(project, all);
  const namings = new Map(
    all.cases.map((current, index): [Case, Naming] => [
      current,
      { name: suggested[index] ?? "", parameters: [] },
    ]),
  );
  const items = texts.flatMap((text) => text.split(/,(?![^(]*\))/)).map((item) => item.trim());
  for (const [index, item] of items.entries()) {
    const [, key, name = "", list = ""] = /^(?:([^=]*)=)?\s*([^(]*?)\s*(?:\((.*)\))?$/s.exec(item) ?? [];
    const hasKey = (text: string) => (candidate: Case, at: number) =>
      keysOf(candidate, suggested[at]).includes(text.trim().toLowerCase());
    const chosen =
      key === undefined ? (all.cases.find(hasKey(name)) ?? all.cases[index]) : all.cases.find(hasKey(key));
    if (!chosen) throw new UsageError(`\`${item}\` fits none of the cases, which are ${listed(suggested)}.`);
    const parameters = list.split(",").flatMap((parameter) => parameter.trim() || []);
    parameters.forEach(requireDeclarationName);
    if (parameters.length > chosen.taken.length)
      throw new UsageError(`\`${item}\` names more parameters than the ${chosen.taken.length} that it has.`);
    requireFreeMemberName(project, all.owner.parent, name, "static");
    namings.set(chosen, { name, parameters });
  }
  const names = [...namings.values()].map(({ name }) => name);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice && suggested.filter((name) => name === twice).length > 1)
    refuse(all.owner, `Nothing tells two cases named \`${twice}\` apart. Name them with \`--name\`.`);
  if (twice) throw new UsageError(`Two cases cannot both be named \`${twice}\`.`);
  return namings;
}

/** What a user may call a case: its suggested name, its value, or the constant that has that value. */
function keysOf({ constants }: Case, suggested = ""): string[] {
  const spelled = [...constants.values()].flatMap(({ value, spelling }) => {
    const text = !spelling ? [] : "kind" in spelling ? [spelling.getText()] : [spelling.name];
    const owner = spelling && !("kind" in spelling) ? spelling.valueDeclaration?.parent : undefined;
    return [
      String(value),
      ...text,
      ...(owner && ts.isEnumDeclaration(owner) ? [`${owner.name.text}.${text[0]}`] : []),
    ];
  });
  return [suggested, ...spelled].map((key) => key.toLowerCase());
}

/** Names for the case of a constant. A code such as `"N"` stands for a word that the docs quote, or keeps its parameter's name. */
export function namesForValue(word: string, parameter: string, doc = ""): string[] {
  if (word.length > 1) return [lowerFirst(word), `from${upperFirst(word)}`];
  const quoted = [...doc.matchAll(/["'`](\p{L}{3,})["'`]/gu)]
    .map(([, found = ""]) => lowerFirst(found))
    .filter((found) => found.startsWith(word.toLowerCase()));
  return [...quoted, `from${pascalCase(parameter)}${word.toUpperCase()}`];
}
