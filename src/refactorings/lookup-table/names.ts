import { camelCase, constantCase, pascalCase, split } from "change-case";
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { nameOfFunction, nounOf } from "../../engine/patterns/branching/branchings";
import { constantAt } from "../../engine/patterns/branching/constants";
import { roleOf } from "../../engine/patterns/choices/differences";
import { layerPrefixOf } from "../../engine/patterns/products/names";
import { isThrown, type ValueChoice } from "../../engine/patterns/value-choices";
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
import { type Frame, frameOf } from "./frame";
import { needsFunctions } from "./values";

const vague = /^(.|result|value|out|output|ret|res|te?mp|acc|sum|total|str|val|v)$/i;

/** What a function is called that does what the verb says. */
const agents = new Map(
  Object.entries({
    build: "builder",
    calculate: "calculator",
    convert: "converter",
    create: "factory",
    decode: "decoder",
    describe: "describer",
    deserialize: "deserializer",
    encode: "encoder",
    format: "formatter",
    handle: "handler",
    load: "loader",
    make: "factory",
    map: "mapper",
    parse: "parser",
    read: "reader",
    render: "renderer",
    resolve: "resolver",
    revive: "reviver",
    serialize: "serializer",
    transform: "transformer",
    translate: "translator",
  }),
);

const verbs = [...agents.keys(), "to|get|find|pick|compute|determine|prepare|lookup|lookUp"].join("|");

/** `colorByStatus`, in the case that the file's other constants have. */
export function tableNameFor(project: Project, choice: ValueChoice): string {
  const { key, rows } = choice;
  const frame = frameOf(project, choice);
  const nouns = [...valueNounsFor(project, choice, frame?.isUnresolved ? undefined : frame), "value"];
  const isText = rows.every(({ labels }) =>
    labels.every((label) => typeof constantAt(project, label)?.value === "string"),
  );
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
        : `${noun} ${isText ? "by name" : "table"}`,
    );
  });
  return freeName(names, (name) => isNameTaken(project, name, key));
}

/** What to call one entry, the best first: `color`, `orderSchema` in a frame, or `orderParser` for a function. */
export function valueNounsFor(project: Project, choice: ValueChoice, frame?: Frame): string[] {
  const nouns = nounsFor(project, choice);
  const role = frame
    ? (roleOf(project, frame.constants) ?? "value")
    : needsFunctions(project, choice)
      ? roleOfFunction(choice)
      : "";
  const isSaid = (noun: string): boolean => camelCase(noun).toLowerCase().endsWith(role.toLowerCase());
  return [...nouns.map((noun) => (isSaid(noun) ? noun : `${noun} ${role}`)), ...(role ? [role] : [])];
}

/** For the type of an entry. */
export function typeNameFor(project: Project, nouns: readonly string[], at: ts.Node): string {
  const names = ["", "Type"].flatMap((suffix) => nouns.map((noun) => pascalCase(`${noun} ${suffix}`)));
  return freeName(names, (name) => isNameTaken(project, name, at));
}

/** For the entry that was found. Beside its table, a last word says enough. */
export function localNamesFor(nouns: readonly string[]): string[] {
  const roles = nouns.flatMap((noun) => noun.split(" ").slice(1));
  return [...roles, ...nouns, "found", "listed"].map((noun) => camelCase(noun));
}

function roleOfFunction(choice: ValueChoice): string {
  const { key, rows } = choice;
  const owner = receiverOf(choice) ? undefined : enclosingFunction(key);
  const [, verb = ""] = /^(\p{Ll}+)/u.exec(withoutPrefix((owner && nameOfFunction(owner)) ?? "")) ?? [];
  const makesObjects = rows.every(({ values }) =>
    values.every((value) => isThrown(value) || isFreshObject(unwrap(value))),
  );
  return agents.get(verb) ?? (makesObjects ? "factory" : "rule");
}

function withoutPrefix(name: string): string {
  return name.slice(layerPrefixOf(name).length).replace(/^[#_]+/, "");
}

/** What the values are: after their variable, their function or their type. */
function nounsFor(project: Project, choice: ValueChoice): string[] {
  const owner = enclosingFunction(choice.key);
  const ofFunction = owner && nameOfFunction(owner);
  return [
    receiverOf(choice),
    ofFunction && nounIn(ofFunction),
    typeNameOf(project, choice.rows[0]?.values[0]),
  ].filter((noun): noun is string => !!noun && !vague.test(noun) && noun !== "Promise");
}

/** That of an enum for its member, and without a prefix such as `V1_`. */
function typeNameOf({ checker }: Project, node: ts.Expression | undefined): string | undefined {
  const type = node && checker.getTypeAtLocation(node).getNonNullableType();
  const symbol = type && (type.aliasSymbol ?? checker.getBaseTypeOfLiteralType(type).getSymbol());
  return symbol && /^\p{Lu}/u.test(symbol.name) ? withoutPrefix(symbol.name) : undefined;
}

function receiverOf({ code: [first], uses }: ValueChoice): string | undefined {
  const [use, another] = uses;
  if (use) return use.target && !another && use.operator !== "()" ? nounOf(use.target.getText()) : undefined;
  const { parent } = wrapped(first);
  return ts.isFunctionLike(parent) || ts.isExpression(parent) ? undefined : nameText(parent);
}

/** `label` for `getLabel`, `labelOf` and `statusToLabel`. */
function nounIn(name: string): string {
  return withoutPrefix(name)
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
