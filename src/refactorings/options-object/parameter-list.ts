import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { NestedEdits } from "../../engine/codegen/edits/nested-edits";

import { isListBroken } from "../../engine/codegen/signatures/parameter-list";
import { quoted } from "../../engine/codegen/templates/restyle";
import { referencesTo } from "../../engine/semantics/references";
import { mayBeOmitted } from "../../engine/semantics/signatures";
import { codeOf, spanOf } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { isInDocComment, isScopeLookup } from "../../engine/syntax/identifiers";
import { stringLiteral } from "../../engine/syntax/names";
import {
  isFunctionNode,
  isInJavaScript,
  isParameterProperty,
  someDescendant,
} from "../../engine/syntax/nodes";
import type { Constructor } from "../../engine/transforms/constructors/fields";
import { commentsIn, noComments } from "../../engine/transforms/named-arguments/list-comments";
import { type NamedParameter, namedParametersOf } from "../../engine/transforms/named-arguments/parameters";
import { replaceParameterTags } from "./docs";
import { type Family, overloadsOf } from "./family";
import { objectOf, type Property } from "./objects";
import type { OptionsType } from "./options-type";
import { expandParameterProperties } from "./parameter-properties";
import { parametersOf } from "./target";

export interface Change {
  readonly draft: Draft;
  readonly family: Family;
  readonly parameters: readonly NamedParameter[];
  /** Absent in JavaScript that has no types. */
  readonly type: OptionsType | undefined;
  readonly nested: NestedEdits;
}

/** Gives a function, and its overloads, one parameter in place of all. Its body keeps the names that it had. */
export function takeOptions(change: Change, signature: ts.SignatureDeclaration): void {
  const { draft, parameters, type, nested } = change;
  const declaredParameters = parametersOf(signature);
  if (declaredParameters.length === 0) return;
  const isOptional = parameters.every((parameter) => parameter.isOptional);
  const isJavaScript = isInJavaScript(signature);
  const isContextual =
    signature !== change.family.model && declaredParameters.every((parameter) => !parameter.type);
  const typeName = isContextual && !isJavaScript ? undefined : type && narrowedType(change, type, signature);
  const annotation = typeName && !isJavaScript ? `: ${typeName}` : "";
  const tag =
    typeName && isJavaScript ? `@param {${typeName}} ${isOptional ? "[options]" : "options"}` : undefined;
  replaceParameterTags(draft, signature, tag);
  changeOverloads(change, signature);
  if (!isFunctionNode(signature))
    return replaceList(draft, signature, `options${isOptional ? "?" : ""}${annotation}`);

  const elements = patternElements(change, signature);
  const pattern =
    elements.length > 0 ? objectOf(draft, elements, isListBroken(signature), signature) : "_options";
  replaceList(draft, signature, `${pattern}${annotation}${isOptional ? " = {}" : ""}`);
  if (ts.isConstructorDeclaration(signature)) {
    const local = ({ declaration, key }: NamedParameter): string => localOf(change, declaration, key);
    expandParameterProperties(draft, signature as Constructor, parameters, local, nested);
  }
}

/** An override may take less than the method that it overrides, as methods are compared both ways. */
function narrowedType(
  { draft, family, parameters }: Change,
  type: OptionsType,
  signature: ts.SignatureDeclaration,
): string {
  const { checker } = draft.project;
  const narrowed = parametersOf(signature).flatMap((parameter, index) => {
    const { key, declaration = parameter } = parameters[index] ?? {};
    const [taken, inherited] = [parameter, declaration].map((node) => checker.getTypeAtLocation(node)) as [
      ts.Type,
      ts.Type,
    ];
    const isNarrower =
      signature !== family.model &&
      !checker.isTypeAssignableTo(inherited, taken) &&
      checker.isTypeAssignableTo(taken, inherited);
    return isNarrower && parameter.type
      ? `${key}${mayBeOmitted(parameter) ? "?" : ""}: ${codeOf(parameter.type)}`
      : [];
  });
  return withMembers(type.nameAt(signature), narrowed);
}

function withMembers(type: string, members: readonly string[]): string {
  return members.length > 0 ? `${type} & { ${members.join("; ")} }` : type;
}

/** Default values stay in their order, in which a pattern evaluates them too. */
function patternElements(change: Change, signature: ts.SignatureDeclaration): Property[] {
  const { family, parameters, type, nested } = change;
  const comments = signature === family.model && type ? undefined : commentsIn(signature.parameters);
  return parametersOf(signature).flatMap((parameter, index): Property | [] => {
    const { key = "", isOptional = false } = parameters[index] ?? {};
    const { name, initializer, dotDotDotToken } = parameter;
    const around = comments?.get(parameter) ?? noComments;
    if (!initializer && !isParameterProperty(parameter) && !isRead(change, parameter))
      return around.above.length + around.behind.length > 0 ? { ...around, code: undefined } : [];
    const local = ts.isIdentifier(name) ? localOf(change, parameter, key) : nested.codeOf(name);
    const fallback = initializer ? nested.codeOf(initializer) : dotDotDotToken && isOptional ? "[]" : "";
    return { ...around, code: (local === key ? key : `${key}: ${local}`) + (fallback && ` = ${fallback}`) };
  });
}

/** A parameter property `_size` that is only stored can go by its key. */
function localOf(change: Change, parameter: ts.ParameterDeclaration, key: string): string {
  const hidesNothing = !someDescendant(
    parameter.parent,
    (node) => ts.isIdentifier(node) && node.text === key,
  );
  return isParameterProperty(parameter) && hidesNothing && !isRead(change, parameter)
    ? key
    : parameter.name.getText();
}

function isRead({ draft }: Change, parameter: ts.ParameterDeclaration): boolean {
  const { name, parent } = parameter;
  if (!ts.isIdentifier(name)) return true;
  return isParameterProperty(parameter)
    ? someDescendant(parent, (node) => isScopeLookup(node) && node.getText() === name.text)
    : referencesTo(draft.project, parameter).some((use) => !isInDocComment(use));
}

/** Overloads that only say how many arguments there may be go. The others each keep their own types. */
function changeOverloads({ draft, parameters, type }: Change, implementation: ts.SignatureDeclaration): void {
  const { project } = draft;
  const overloads = overloadsOf(project, implementation);
  const typesOf = (signature: ts.SignatureDeclaration): (string | undefined)[] =>
    [signature.type, ...signature.parameters.map(({ type }) => type)].map((type) => type?.getText());
  const addsNothing = (overload: ts.SignatureDeclaration): boolean =>
    spanWithComments(overload).start === overload.getStart() &&
    !overload.typeParameters &&
    typesOf(overload).every((type, index) => type === typesOf(implementation)[index]);
  const [first] = overloads;
  if (first && isFunctionNode(implementation) && overloads.every(addsNothing)) {
    draft.replace({ ...spanOf(first), end: spanWithComments(implementation).start }, "");
    return;
  }
  for (const overload of overloads) {
    const signature = project.checker.getSignatureFromDeclaration(overload);
    if (signature?.parameters.length) {
      const members = namedParametersOf(draft, signature, [], overload).map(
        ({ declaration, memberType }, index) => {
          const { key, isOptional, memberType: common } = parameters[index] ?? {};
          const mark = isOptional && mayBeOmitted(declaration) ? "?" : "";
          return {
            text: `${key}${mark}: ${memberType}`,
            isCommon: memberType === common && !!mark === isOptional,
          };
        },
      );
      const differing = members.filter(({ isCommon }) => !isCommon).map(({ text }) => text);
      const lacking = parameters
        .slice(members.length)
        .map(({ key }) => quoted(stringLiteral(key), draft.styleAt(overload).quote));
      // The named type is worth it if it stands for most of the members.
      const named =
        differing.length * 2 < members.length &&
        !overload.typeParameters &&
        !implementation.typeParameters &&
        type?.nameAt(implementation);
      const code = named
        ? withMembers(lacking.length > 0 ? `Omit<${named}, ${lacking.join(" | ")}>` : named, differing)
        : `{ ${members.map(({ text }) => text).join("; ")} }`;
      replaceParameterTags(draft, overload);
      replaceList(
        draft,
        overload,
        `options${parametersOf(overload).every(mayBeOmitted) ? "?" : ""}: ${code}`,
      );
    }
  }
}

function replaceList(draft: Draft, signature: ts.SignatureDeclaration, code: string): void {
  const { parameters } = signature;
  const [first = signature] = parameters;
  const closing = signature.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const list = parametersOf(signature).length < parameters.length ? `${codeOf(first)}, ${code}` : code;
  if (!closing) draft.replace(spanOf(first), `(${list})`);
  else
    draft.replace({ file: signature.getSourceFile(), start: parameters.pos, end: closing.getStart() }, list);
}
