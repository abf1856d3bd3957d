// What is known about the language's own functions, by their last name.
import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { nameText, unwrap } from "../syntax/nodes";
import { declarationAt } from "./symbols";

/** They change their receiver or, as static functions, their first argument. */
export const mutators =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set\w*|add|delete\w*|clear|assign|define\w+|freeze|seal|preventExtensions|exec|test)$/;

/** They reject some values of the right type. */
export const throwers =
  /^(parse|(de|en)codeURI(Component)?|BigInt|RegExp|toISOString|normalize|structuredClone|URL)$/;

/** They throw for a number that is out of range. */
export const rangeCheckers = /^(repeat|toFixed|toPrecision|toExponential|fromCodePoint|with|\w*Array)$/;

/** They run code that is not among their arguments. */
export const dispatchers = /^(call|apply|construct|next|return|throw|eval|Function)$/;

/** They give a new array. */
export const copiers = /^(map|flatMap|filter|slice|concat|split|from|toSorted|toReversed)$/;

/** They exhaust the iterable that they are given. */
export const iterators = /^(from|fromEntries|all|allSettled|any|race|(Weak)?(Map|Set)|groupBy)$/;

/** They call their callback before they return, and never later. */
export const synchronousCallers =
  /^(map|flatMap|forEach|filter|reduce|reduceRight|find|findLast|findIndex|findLastIndex|some|every|from|sort|toSorted|replace|replaceAll|Promise)$/;

/** They return before they call their callback. */
export const schedulers =
  /^(set(Timeout|Interval|Immediate)|queueMicrotask|requestAnimationFrame|addEventListener|addListener|on|once|then|catch|finally|bind|push|add|set)$/;

/** Classes and functions of browsers and Node that behave as the language's own do. */
const harmlessGlobals =
  /^(EventEmitter|EventTarget|AbortController|Text(En|De)coder|URL|URLSearchParams|structuredClone)$/;

export function isBuiltIn(project: Project, node: ts.Node): boolean {
  const file = declarationAt(project, node)?.getSourceFile();
  return file !== undefined && project.program.isSourceFileDefaultLibrary(file);
}

/** Whether the lists above say all that calling or constructing it does. */
export function isKnownBuiltIn(project: Project, callee: ts.Expression): boolean {
  const declaration = declarationAt(project, callee);
  const file = declaration?.getSourceFile();
  if (!declaration || !file?.isDeclarationFile) return false;
  const isOfLanguage = project.program.isSourceFileDefaultLibrary(file) && file.fileName.includes("/lib.es");
  if (!isOfLanguage) return harmlessGlobals.test(callee.getText());
  // An iterator's methods resume its generator, and `Reflect` and `Atomics` can stand for any operation.
  return (
    !/Iterator|Generator/.test(nameText(declaration.parent) ?? "") &&
    !/^(Reflect|Atomics)\./.test(callee.getText())
  );
}

/** The last name of what is called: `map` for `items.map`. */
export function calledName({ expression }: ts.CallExpression | ts.NewExpression | ts.Decorator): string {
  const callee = unwrap(expression);
  return ts.isIdentifier(callee)
    ? callee.text
    : ts.isPropertyAccessExpression(callee)
      ? callee.name.text
      : "";
}
