// The builder's first type parameter is the type of the values given so far, so `build` can ask for all of them.
import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Declared } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { withReleaseTag } from "../../engine/codegen/edits/release-tags";
import { publicKeywordIn } from "../../engine/codegen/edits/members";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { constructionOf } from "../../engine/codegen/signatures/construction";
import { prefersParameterProperties } from "../../engine/codegen/signatures/parameter-properties";
import { angled, typeParametersUsedBy } from "../../engine/codegen/signatures/type-parameters";
import { lintRuleIsOn } from "../../engine/project/formatters/eslint-config";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { docCommentOf } from "../../engine/syntax/comments";
import { freeName, stringLiteral, upperFirst } from "../../engine/syntax/names";
import { isInJavaScript, pathOf } from "../../engine/syntax/nodes";
import { orUndefined } from "../../engine/syntax/type-text";
import { renderTyped } from "../../engine/transforms/members/doc-types";
import { isPlaceholder, type NamedParameter } from "../../engine/transforms/named-arguments/parameters";

/** A builder with a `then` would be taken for a promise. */
export function stepNameOf({ key }: NamedParameter): string {
  return /^(build|values|with|then|toJSON)$/.test(key) ? `with${upperFirst(key)}` : key;
}

export function addBuilder(
  draft: Draft,
  target: ClassNode,
  { name, destination }: Declared,
  parameters: readonly NamedParameter[],
  sites: readonly ts.NewExpression[],
): void {
  const { project } = draft;
  const subject = subjectName(target);
  const preferredNames = ["Values", "Arguments"].flatMap((suffix) => [subject + suffix, name + suffix]);
  const valuesName = freeName(preferredNames, (candidate) => isNameTaken(project, candidate, destination));
  declare(draft, destination, valuesName, "type");
  const classParameters = [...(target.typeParameters ?? [])];
  const used = typeParametersUsedBy(
    parameters.map(({ key, type }) => `${key}: ${type};`).join("\n"),
    classParameters,
  );
  const ofValues = typeParametersOf(
    draft,
    classParameters.filter((_, index) => used.includes(index)),
    destination,
  );
  const ofClass = typeParametersOf(draft, classParameters, destination);
  const valuesType = valuesName + ofValues.passed;

  const hasRequired = parameters.some(({ isOptional }) => !isOptional);
  const words = [target.getText(), ...parameters.map(({ type }) => type)].join(" ").split(/[^\w$]+/);
  const given = freeName(["Given", "GivenValues"], (candidate) => words.includes(candidate));
  const added = freeName(["Added", "AddedValues"], (candidate) => words.includes(candidate));
  const builderWith = (values: string): string =>
    name +
    angled([...(hasRequired ? [values] : []), ...classParameters.map((parameter) => parameter.name.text)]);
  const infersSteps = hasRequired && !needsReturnTypes(project, target);
  const steps = parameters.map((parameter, index) => {
    const { key, memberType, isOptional, isRest } = parameter;
    const takesUndefined =
      isOptional && !isRest && sites.some((site) => mayPassUndefined(project, site, index));
    return {
      method: stepNameOf(parameter),
      key,
      type: memberType,
      isOptional,
      parameter: `${isRest ? "..." : ""}${key}: ${takesUndefined ? orUndefined(memberType) : memberType}`,
      returnType: infersSteps
        ? ""
        : builderWith(isOptional ? given : `${given} & Pick<${valuesType}, ${stringLiteral(key)}>`),
    };
  });

  const { className, instanceType } = constructionOf(draft, target, destination);
  const passed = parameters.map(({ key, isRest }) => (isRest ? `...${key}` : key));
  const elements = parameters.map(({ key, isRest, isOptional }) =>
    isRest && isOptional ? `${key} = []` : key,
  );
  const isChecked = !isInJavaScript(target) || isCheckedJavaScript(project, target);
  const data = {
    name,
    className,
    instanceType,
    modifier: publicKeywordIn(target),
    valuesName,
    valuesTypeParameters: ofValues.declared,
    builderTypeParameters: angled(
      [hasRequired ? `${given} extends object` : "", ofClass.declared.slice(1, -1)].filter(Boolean),
    ),
    typeParameters: ofClass.declared,
    heldType: hasRequired ? given : valuesType,
    emptyType: builderWith("object"),
    completeType: hasRequired ? builderWith(valuesType) : "",
    addition: hasRequired
      ? `<${added} extends object>(added: ${added}): ${builderWith(`${given} & ${added}`)}`
      : `(added: ${valuesType}): ${builderWith("")}`,
    isJavaScript: isInJavaScript(target),
    isChecked,
    hasParameterProperties: prefersParameterProperties(project, target),
    steps,
    pattern: `{ ${elements.join(", ")} }`,
    construction: `new ${className}${ofClass.passed}(${passed.join(", ")})`,
  };
  const code = renderTyped(draft, "builder/builder", data, destination);
  // The builder is no more public than the constructor that it calls.
  const isInternal = target.members.some(
    (member) => ts.isConstructorDeclaration(member) && docCommentOf(member).includes("@internal"),
  );
  addDeclarations(draft, destination, isInternal ? withReleaseTag(code, "@internal") : code);
  if (hasRequired && !isChecked)
    draft.note("No compiler checks this JavaScript, so nothing tells of a value that `build` lacks.");
}

function needsReturnTypes(project: Project, node: ts.Node): boolean {
  const path = pathOf(node);
  return (
    !!project.optionsOf(path).isolatedDeclarations ||
    !!lintRuleIsOn(project, path, "explicit-function-return-type") ||
    !!lintRuleIsOn(project, path, "explicit-module-boundary-types")
  );
}

function mayPassUndefined({ checker }: Project, site: ts.NewExpression, index: number): boolean {
  const values = site.arguments?.slice(0, index + 1) ?? [];
  const value = values[index];
  if (values.some(ts.isSpreadElement)) return true;
  if (!value || isPlaceholder(value)) return false;
  const type = checker.getTypeAtLocation(value);
  return (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & ts.TypeFlags.Undefined);
}

function isCheckedJavaScript(project: Project, node: ts.Node): boolean {
  return project.optionsOf(pathOf(node)).checkJs ?? /^\/\/\s*@ts-check\b/m.test(node.getSourceFile().text);
}
