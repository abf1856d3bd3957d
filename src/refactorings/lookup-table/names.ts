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

/** `colorByStatus`, in the case that the file's other constants have. */
export function tableNameFor(project: Project, choice: ValueChoice): string {
  const { key } = choice;
  const owner = enclosingFunction(key);
  const ofFunction = owner && nameOfFunction(owner);
  const nouns = [receiverOf(choice), ofFunction && nounIn(ofFunction), ofFunction, "value"].filter(
    (noun, index) => noun && (index === 3 || !vague.test(noun)),
  );
  const keyType = project.checker.getTypeAtLocation(key).getNonNullableType();
  const by = [nounOf(unwrap(key).getText()), (keyType.aliasSymbol ?? keyType.getSymbol())?.name].find(
    (word) => word && !vague.test(word),
  );
  const spell = shoutsConstants(key.getSourceFile()) ? constantCase : camelCase;
  const names = nouns.map((noun = "") => {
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
  const owner = enclosingFunction(choice.key);
  const noun = [receiverOf(choice), nounIn((owner && nameOfFunction(owner)) ?? "")].find(
    (word) => word && !vague.test(word),
  );
  const names = ["Rule", "Resolver", "Entry"].map((suffix) => pascalCase(`${noun ?? ""} ${suffix}`));
  return freeName(names, (name) => isNameTaken(project, name, choice.key));
}

/** What the code calls one value. */
export function valueNamesFor({ key }: ValueChoice, isLazy: boolean): string[] {
  const owner = enclosingFunction(key);
  const noun = nounIn((owner && nameOfFunction(owner)) ?? "");
  return isLazy ? ["handler", `get${pascalCase(noun)}`] : [camelCase(noun), "found", "listed"];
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
    .replace(
      /^(.*[a-z]To|to|get|find|pick|resolve|compute|calculate|determine|create|make|prepare|lookup|lookUp)(?=\p{Lu})/u,
      "",
    )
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
