import { ts } from "ts-morph";
import type { NestedEdits } from "../../codegen/edits/nested-edits";
import type { Project } from "../../project/project";
import { effectsOf, isDroppable } from "../../semantics/effects";
import { bindsTightly } from "../../syntax/operands";
import { isFreshObject, refuse, unwrap } from "../../syntax/nodes";
import { type Comments, commentsIn, noComments } from "./list-comments";
import { isPlaceholder, type NamedParameter, type Site } from "./parameters";

export interface NamedArgument extends Comments {
  readonly parameter: NamedParameter;
  /** For a rest parameter, all its arguments. Absent for a placeholder, of which only comments are left. */
  readonly code: string | undefined;
}

/** What a site passes at one position. */
interface Value extends Comments {
  readonly node: ts.Expression;
  readonly code: string;
}

/** The arguments of a site by name, in the order in which they are evaluated. */
export function namedArgumentsOf(
  project: Project,
  site: Site,
  parameters: readonly NamedParameter[],
  nested: NestedEdits,
): NamedArgument[] {
  const values = valuesOf(project, site, parameters, nested);
  const surplus = parameters.at(-1)?.isRest ? undefined : values[parameters.length];
  if (surplus) refuse(surplus.node, "This argument has no parameter to name it after.");
  return parameters.flatMap((parameter, index): NamedArgument | [] => {
    const given = values.slice(index, parameter.isRest ? undefined : index + 1);
    const explains = (comment: string): boolean => !onlyNames(comment, parameter);
    const above = given.flatMap((value) => value.above).filter(explains);
    const behind = given.flatMap((value) => value.behind).filter(explains);
    const isLeftOut = parameter.isRest
      ? parameter.isOptional && given.length === 0
      : given.every(({ node }) => parameter.isOptional && isPlaceholder(node));
    // Without its argument, a comment would seem to be about the next one.
    const remarks = [...above, ...behind].map((comment) =>
      comment.replace(/^\/[/*]+ ?/, `$&${parameter.key}: `),
    );
    if (isLeftOut)
      return remarks.length > 0 ? { parameter, code: undefined, above: remarks, behind: [] } : [];
    return { parameter, code: given.map(({ code }) => code).join(", "), above, behind };
  });
}

/** Whether the names need a line each: the site gave its arguments one, or they hold line breaks or comments. */
export function needsLines({ node, values: [first] }: Site, named: readonly NamedArgument[]): boolean {
  const isBroken = !!first && node.getSourceFile().text.slice(first.pos, first.getStart()).includes("\n");
  return (
    isBroken ||
    named.some(({ code, above, behind }) => above.length + behind.length > 0 || code?.includes("\n"))
  );
}

/** A comment such as `retries:` says nothing once the value has its name. */
function onlyNames(comment: string, { key, declaration }: NamedParameter): boolean {
  const word = /^\W+([\w$]+)\W*$/.exec(comment)?.[1]?.toLowerCase();
  return word === key.toLowerCase() || word === declaration.name.getText().toLowerCase();
}

function valuesOf(
  project: Project,
  site: Site,
  parameters: readonly NamedParameter[],
  nested: NestedEdits,
): Value[] {
  const positions = parameters.filter(({ isRest }) => !isRest).length;
  const values: Value[] = [];
  const add = (list: ts.NodeArray<ts.Expression>, items: readonly ts.Expression[] = list): void => {
    const comments = commentsIn(list);
    for (const node of items) {
      const around = comments.get(node) ?? noComments;
      const isTakenByRest = values.length >= positions && positions < parameters.length;
      if (!ts.isSpreadElement(node) || isTakenByRest) {
        values.push({
          ...around,
          node,
          code: ts.isOmittedExpression(node) ? "undefined" : nested.codeOf(node),
        });
        continue;
      }
      const spread = unwrap(node.expression);
      const start = values.length;
      if (ts.isArrayLiteralExpression(spread)) add(spread.elements);
      else {
        const isLast = node === site.values.at(-1);
        const codes = elementsOf(project, node, nested, isLast ? parameters.slice(start) : undefined);
        values.push(...codes.map((code) => ({ ...noComments, node, code })));
      }
      const first = values[start];
      if (first) values[start] = { ...first, above: [...around.above, ...around.behind, ...first.above] };
    }
  };
  if (site.node.arguments) add(site.node.arguments, site.values);
  return values;
}

/** The elements of a spread array, one by one. `remaining` are the parameters that it has to itself. */
function elementsOf(
  project: Project,
  spread: ts.SpreadElement,
  nested: NestedEdits,
  remaining: readonly NamedParameter[] | undefined,
): string[] {
  const { checker } = project;
  const { expression } = spread;
  const type = checker.getTypeAtLocation(expression);
  const tuple = checker.isTupleType(type) ? (type as ts.TupleTypeReference).target : undefined;
  const isArray = !!tuple || checker.isArrayType(type);
  const isPath = (node: ts.Expression): boolean =>
    ts.isPropertyAccessExpression(node)
      ? isPath(node.expression)
      : !isFreshObject(node) && !ts.isCallExpression(node);
  if (!isArray || !isPath(unwrap(expression)) || !isDroppable(effectsOf(project, [expression])))
    refuse(spread, "The values of this spread have no names. Take them into variables first.");
  const array = bindsTightly(expression) ? nested.codeOf(expression) : `(${nested.codeOf(expression)})`;
  if (tuple && tuple.minLength === tuple.elementFlags.length)
    return tuple.elementFlags.map((_, index) => `${array}[${index}]`);
  if (!remaining)
    refuse(spread, "The length of this spread decides which parameters the arguments behind it go to.");
  const most = tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable) ? tuple.fixedLength : undefined;
  return remaining
    .slice(0, most)
    .map(({ isRest }, index) => (isRest ? `...${array}.slice(${index})` : `${array}[${index}]`));
}
