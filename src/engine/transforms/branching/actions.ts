// A name for what some branches do, where they all do one thing.
import { pascalCase, split } from "change-case";
import { ts } from "ts-morph";
import { calledName, mutators } from "../../semantics/built-ins";
import { isMemberName } from "../../syntax/names";
import { isAssignment, isWritten, nameText, unwrap } from "../../syntax/nodes";
import type { CaseBody } from "./case-body";

const logging = /^(log|trace|debug|info|warn)$/;

/** `unpinServer` for calls of that method, and `updateTotal` for writes to that field. */
export function actionOf(bodies: readonly CaseBody[]): string | undefined {
  const steps = [...new Set(bodies.flatMap(({ alive }) => [...alive]))]
    .filter(ts.isExpressionStatement)
    .map(({ expression }) => unwrap(expression))
    .filter((step) => !ts.isCallExpression(step) || !logging.test(calledName(step)));
  const storedNameOf = (step: ts.Expression): string | undefined =>
    isAssignment(step) && ts.isIdentifier(step.right) ? `set${pascalCase(step.right.text)}` : undefined;
  return [actionOfStep, storedNameOf]
    .map((nameOf) => [...new Set(steps.map(nameOf))])
    .find(([name, ...others]) => name && others.length === 0 && isMemberName(name))?.[0];
}

/** The one function that a case's own code calls, as a word: `Retry` for `createRetry()`. */
export function calleeWordOf(bodies: readonly CaseBody[]): string | undefined {
  const calls = bodies.flatMap(({ alive }) => [...alive].filter(ts.isCallExpression));
  const [name, another] = new Set(calls.map(calledName).filter((callee) => !logging.test(callee)));
  const word =
    name && !another ? pascalCase(name.replace(/^(get|create|make|handle|on)(?=\p{Lu})/u, "")) : "";
  return split(word).length > 1 ? word : undefined;
}

function actionOfStep(step: ts.Expression): string | undefined {
  const updateOf = (target: ts.Node): string | undefined => {
    const name = ts.isIdentifier(target) ? target.text : nameText(target);
    return name && `update${pascalCase(name).replace(/^Is(?=\p{Lu})/u, "")}`;
  };
  if (!ts.isCallExpression(step)) {
    const target = step.forEachChild((operand) => operand);
    return target && isWritten(target) ? updateOf(target) : undefined;
  }
  const name = calledName(step).replace(/^[#_]+/, "");
  const callee = unwrap(step.expression);
  if (split(name).length > 1) return name;
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const receiver = unwrap(callee.expression);
  if (mutators.test(name)) return updateOf(receiver);
  const object = ts.isIdentifier(receiver) ? receiver.text : nameText(receiver);
  return object && name + pascalCase(object);
}
