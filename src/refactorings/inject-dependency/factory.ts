// The injected function for some like creations: its type, which is spelled once, and its value.
import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { printParameters } from "../../engine/codegen/signatures/parameters";
import { typeParametersUsedBy } from "../../engine/codegen/signatures/type-parameters";
import type { Creation } from "../../engine/patterns/creations";
import { freeName, upperFirst } from "../../engine/syntax/names";
import { isInJavaScript, nameText, pathOf, statementOf } from "../../engine/syntax/nodes";
import { constructorOf } from "../../engine/transforms/constructors/fields";
import { type Creator, resultAbstractionOf } from "../../engine/transforms/creator";
import type { Target } from "./target";

export interface Factory {
  readonly annotation: string;
  /** What follows the name, up to the end of the default value. */
  withDefault(): string;
  valueAt(caller: ts.Node): string;
}

/** In characters. A longer type gets a name, even if it stands only once. */
const longestInlineType = 50;
const mostParametersNamed = 2;

/** `isRepeated` if a field or an overload needs the type too. */
export function factoryFor(
  draft: Draft,
  { site, owner }: Target<Target["owner"], Creation>,
  creator: Creator,
  rewritten: readonly Creation[],
  { name, isRepeated }: { name: string; isRepeated: boolean },
): Factory {
  const { parameters } = creator;
  const abstraction = resultAbstractionOf(draft.project, site, rewritten);
  const result = creator.returnType(abstraction && mayTryBetterForm(draft, owner) ? abstraction : undefined);
  const generics = pathOf(owner).endsWith(".tsx")
    ? creator.typeParameters.replace(/^<([\w$]+)>$/, "<$1,>")
    : creator.typeParameters;
  const head = `${generics}(${printParameters(parameters, isInJavaScript(owner) ? "passed" : "typed")})`;
  const type = result && `${head} => ${result}`;
  const wantsName = parameters.length > 0 && (isRepeated || type.length > longestInlineType);
  const alias = type && wantsName ? declareAlias(draft, owner, name, type) : undefined;
  const outer = (ts.isClassLike(owner) ? constructorOf(owner) : owner)?.parameters ?? [];
  const hidesParameter = outer.some((other) =>
    parameters.some((parameter) => parameter.name === nameText(other)),
  );
  const valueAt = (place: ts.Node): string => {
    const isSpread =
      !!type &&
      (parameters.length > mostParametersNamed || (hidesParameter && place === owner)) &&
      !/^args\b/.test(site.expression.getText());
    const passed = isSpread ? "...args" : printParameters(parameters, "passed");
    return `(${passed}) => ${creator.untypedConstruction(place, passed)}`;
  };
  return {
    annotation: type && `: ${alias ?? type}`,
    withDefault: () =>
      alias
        ? `: ${alias} = ${valueAt(owner)}`
        : ` = ${head}${result && `: ${result}`} => ${creator.construction(owner)}`,
    valueAt,
  };
}

/** Names the type before its owner, unless it may mean something else out there. */
function declareAlias(
  draft: Draft,
  owner: Target["owner"],
  parameter: string,
  type: string,
): string | undefined {
  const { project } = draft;
  const statement = statementOf(owner);
  if (/\btypeof\b|\bthis\b(?!:)/.test(type) || !ts.isSourceFile(statement.parent)) return undefined;
  const destination = destinationAt(project, pathOf(owner), statement);
  const stem = upperFirst(parameter);
  const name = freeName(
    [`${stem.replace(/^(Create|Make)(?=\p{Lu})|Factory$/u, "")}Factory`, stem, `${stem}Function`],
    (candidate) => isNameTaken(project, candidate, owner) || project.filesMentioning(candidate).length > 0,
  );
  const inScope = [...(owner.typeParameters ?? [])];
  const used = typeParametersUsedBy(`_: ${type};`, inScope);
  const { declared, passed } = typeParametersOf(
    draft,
    inScope.filter((_, index) => used.includes(index)),
    owner,
  );
  declare(draft, destination, name, "type");
  const code = draft.render("inject-dependency/type", { name, typeParameters: declared, type }, destination);
  addDeclarations(draft, destination, code, "before");
  return name + passed;
}
