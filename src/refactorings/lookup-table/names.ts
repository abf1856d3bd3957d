import { camelCase, constantCase, pascalCase, split } from "change-case";
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { nameOfFunction, nounOf } from "../../engine/patterns/branching/branchings";
import type { ValueChoice } from "../../engine/patterns/value-choices";
import type { Project } from "../../engine/project/project";
import { freeName } from "../../engine/syntax/names";
import {
  enclosingFunction,
  isConst,
  isFreshObject,
  nameText,
  unwrap,
  wrapped,
} from "../../engine/syntax/nodes";

const vague = /^(.|result|value|out|output|ret|res|te?mp|acc|sum|total|str|val|v)$/i;

const verbs =
  "to|get|find|pick|resolve|compute|calculate|determine|create|make|prepare|lookup|lookUp|transform|convert|map|parse|(de)?serialize|translate";

/** `colorByStatus`, in the case that the file's other constants have. */
export function tableNameFor(project: Project, choice: ValueChoice): string {
  const { key, rows } = choice;
  const nouns = [...nounsFor(project, choice), "value"];
  const by = [
    nounOf(unwrap(key).getText()),
    typeNameOf(project, key),
    typeNameOf(project, rows[0]?.labels[0]),
  ].find((word) => word && !vague.test(word));
  const spell = shoutsConstants(key.getSourceFile()) ? constantCase : camelCase;
  const names = nouns.map((noun) => {
    const said = split(noun).map((word) => word.toLowerCase());
    const words = split(by?.replace(/(?<=.)(String|Str|Text)$/, "Name") ?? "");
    const rest = words.slice(words.findIndex((word) => !said.includes(word.toLowerCase())));
    return spell(
      rest.some((word) => !said.includes(word.toLowerCase()))
        ? `${noun} by ${rest.join(" ")}`
        : `${noun} table`,
    );
  });
  return freeName(names, (name) => isNameTaken(project, name, key));
}

/** `DiscountRule`, for the functions that work out a discount. */
export function functionTypeNameFor(project: Project, choice: ValueChoice): string {
  const [noun = ""] = nounsFor(project, choice);
  const names = ["Rule", "Resolver", "Entry"].map((suffix) => pascalCase(`${noun} ${suffix}`));
  return freeName(names, (name) => isNameTaken(project, name, choice.key));
}

/** What the code calls one value. */
export function valueNamesFor(project: Project, choice: ValueChoice, isLazy: boolean): string[] {
  const nouns = nounsFor(project, choice);
  return isLazy
    ? ["handler", ...nouns.map((noun) => `get${pascalCase(noun)}`)]
    : [...nouns.map((noun) => camelCase(noun)), "found", "listed"];
}

/** What the values are: after their variable, their function or their type. */
function nounsFor(project: Project, choice: ValueChoice): string[] {
  const owner = enclosingFunction(choice.key);
  const ofFunction = owner && nameOfFunction(owner);
  return [
    receiverOf(choice),
    ofFunction && nounIn(ofFunction),
    typeNameOf(project, choice.rows[0]?.values[0]),
  ].filter((noun): noun is string => !!noun && !vague.test(noun));
}

/** That of an enum for its member, and without a prefix such as `V1_`. */
function typeNameOf({ checker }: Project, node: ts.Expression | undefined): string | undefined {
  const type = node && checker.getTypeAtLocation(node).getNonNullableType();
  const symbol = type && (type.aliasSymbol ?? checker.getBaseTypeOfLiteralType(type).getSymbol());
  return symbol && /^\p{Lu}/u.test(symbol.name)
    ? symbol.name.replace(/^\w*_(?=\p{Lu}\p{Ll})/u, "")
    : undefined;
}

function receiverOf({ code: [first], uses }: ValueChoice): string | undefined {
  const [use, another] = uses;
  if (use) return use.target && !another && use.operator !== "()" ? nounOf(use.target.getText()) : undefined;
  const { parent } = wrapped(first);
  return ts.isFunctionLike(parent) || ts.isExpression(parent) ? undefined : nameText(parent);
}

/** `label` for `getLabel`, `labelOf` and `statusToLabel`. */
function nounIn(name: string): string {
  return name
    .replace(/^(\w*_(?=\p{Ll}+\p{Lu})|[#_]+)/u, "")
    .replace(new RegExp(`^(.*[a-z]To|${verbs})(?=\\p{Lu}|$)`, "u"), "")
    .replace(/(?<=\p{Ll})(Of|For|From|By)(\p{Lu}.*)?$/u, "");
}

function shoutsConstants({ statements }: ts.SourceFile): boolean {
  const constants = statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .filter(isConst)
    .filter(
      ({ initializer: value }) => value && (ts.isLiteralExpression(value) || isFreshObject(unwrap(value))),
    );
  return (
    constants.filter(({ name }) => /^[A-Z][A-Z\d_]+$/.test(name.getText())).length * 2 > constants.length
  );
}
