import { ts } from "ts-morph";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { forwardedParameters } from "../../codegen/signatures/forwarding";
import { mayBeOmitted, parameterOf } from "../../semantics/signatures";
import { freeName } from "../../syntax/names";
import { isInJavaScript, pathOf, refuse, unwrap } from "../../syntax/nodes";
import { orUndefined, withoutUndefined } from "../../syntax/type-text";

/** A call or construction, whose arguments are to be named. */
export interface Site {
  readonly node: ts.CallExpression | ts.NewExpression;
  /** Without the receiver of `f.call(receiver, …)`. */
  readonly values: readonly ts.Expression[];
}

/** A parameter as a member of an object. */
export interface NamedParameter {
  readonly key: string;
  readonly declaration: ts.ParameterDeclaration;
  /** As the parameter has it, without the `undefined` that being optional adds. */
  readonly type: string;
  readonly memberType: string;
  readonly isOptional: boolean;
  readonly isRest: boolean;
}

export function siteOf(node: ts.CallExpression | ts.NewExpression): Site {
  return { node, values: node.arguments ?? [] };
}

/** Whether an argument only holds a place. */
export function isPlaceholder(value: ts.Expression): boolean {
  return ts.isOmittedExpression(value) || /^(undefined|void 0)$/.test(unwrap(value).getText());
}

/** A parameter that takes `undefined` becomes optional if a site has nothing to give for it. */
export function namedParametersOf(
  draft: Draft,
  signature: ts.Signature,
  sites: readonly Site[],
  at: InsertionPoint,
): NamedParameter[] {
  const { project } = draft;
  const { checker } = project;
  const forwarded = forwardedParameters(draft, signature, at);
  const keys = new Set(forwarded.map(({ name }) => name));
  const isTaken = (key: string): boolean => keys.has(key);
  return signature.parameters.map((symbol, index) => {
    const declaration = parameterOf(symbol);
    const { name = symbol.name, type: written = "" } = forwarded[index] ?? {};
    if (!declaration) refuse(signature.getDeclaration(), `\`${name}\` is not a parameter of its own.`);
    const isRest = !!declaration.dotDotDotToken;
    const taken = checker.getTypeOfSymbol(symbol);
    const isSkipped = ({ values }: Site): boolean =>
      !values.slice(0, index).some(ts.isSpreadElement) && values.slice(index, index + 1).every(isPlaceholder);
    const isOptional = isRest
      ? checker.isArrayType(taken)
      : mayBeOmitted(declaration) ||
        isDocumentedAsOptional(declaration) ||
        (checker.isTypeAssignableTo(checker.getUndefinedType(), taken) && sites.some(isSkipped));
    const type = written || documentedType(declaration);
    const isExact = project.optionsOf(pathOf(declaration)).exactOptionalPropertyTypes;
    const key = keyFor(
      declaration,
      name,
      sites.map(({ values }) => values[index]),
      isTaken,
    );
    keys.add(key);
    return {
      key,
      declaration,
      type,
      memberType: !isOptional || isRest ? type : isExact ? orUndefined(type) : withoutUndefined(type),
      isOptional,
      isRest,
    };
  });
}

/** A pattern has no name, and takes the one that its arguments agree on. */
function keyFor(
  parameter: ts.ParameterDeclaration,
  name: string,
  values: readonly (ts.Expression | undefined)[],
  isTaken: (key: string) => boolean,
): string {
  const [agreed, another] = new Set(
    values.flatMap((value) => (value && ts.isIdentifier(value) && !isPlaceholder(value) ? value.text : [])),
  );
  const key = !ts.isIdentifier(parameter.name) && agreed && !another && !isTaken(agreed) ? agreed : name;
  // Every object has a `valueOf`, so one that is left out would not be missing.
  return key in Object.prototype ? freeName(`${key}Option`, isTaken) : key;
}

function isDocumentedAsOptional(parameter: ts.ParameterDeclaration): boolean {
  return (
    isInJavaScript(parameter) &&
    (ts.getJSDocParameterTags(parameter).some(({ isBracketed }) => isBracketed) ||
      ts.getJSDocType(parameter)?.kind === ts.SyntaxKind.JSDocOptionalType)
  );
}

function documentedType(parameter: ts.ParameterDeclaration): string {
  const node = isInJavaScript(parameter) ? ts.getJSDocType(parameter) : undefined;
  if (!node) return parameter.dotDotDotToken ? "any[]" : "any";
  if (ts.isJSDocTypeLiteral(node)) return "object";
  const text = node.getText().replace(/\s*\n\s*\*\s*/g, " ");
  return text.replace(/=$/, "").replace(/^\.\.\.(.*)/, "Array<$1>");
}
