// Which choices of a class deserve a hint. Syntax only.
import { ts } from "ts-morph";
import { isInFactory } from "../engine/patterns/factories/factories";
import { contains, enclosingFunction, isWithin, wrapped } from "../engine/syntax/nodes";
import { type ConstructionChoice, isReturning } from "../refactorings/conditional-to-factory/choice";

export function classNamesOf({ sites }: ConstructionChoice): string[] {
  return [...new Set(sites.map(({ expression }) => expression.getText()))];
}

/** Picking an error to throw, or one of the language's own containers, is not what a factory is for. */
export function isWorthAFactory({ sites }: ConstructionChoice): boolean {
  const products = sites.filter((site) => {
    const name = site.expression.getText();
    return (
      !ts.isThrowStatement(wrapped(site).parent) && !/(Error|Exception)$/.test(name) && !isBuiltIn(site, name)
    );
  });
  return new Set(products.map(({ expression }) => expression.getText())).size > 1;
}

/** In lines. A longer branch has work of its own, which a factory would only hide. */
const longestBranch = 12;

/** Whether most branches construct, and do little else. A single `?:` is as short as the call would be. */
export function isAboutConstruction({ ladder, sites }: ConstructionChoice): boolean {
  if (!ladder) return sites.length > 2;
  const arms = ladder.arms.filter(({ isDefault }) => !isDefault).map(({ statements }) => statements);
  const constructing = arms.filter((statements) =>
    sites.some((site) => isWithin(statements, site) && !ts.isThrowStatement(wrapped(site).parent)),
  );
  const linesOf = (statements: readonly ts.Node[]): number =>
    statements.flatMap((statement) => statement.getText().split("\n")).length;
  return (
    constructing.length >= arms.length / 2 && arms.every((statements) => linesOf(statements) <= longestBranch)
  );
}

function isBuiltIn(site: ts.Node, name: string): boolean {
  return (
    name in globalThis &&
    !new RegExp(`\\b(class\\s+${name}\\b|import\\b[^;"']*\\b${name}\\b)`).test(site.getSourceFile().text)
  );
}

/** Whether the choice stands in a factory: one by name, or a function that does little but return what it chooses. */
export function isFactoryBody(choice: ConstructionChoice): boolean {
  const [first] = choice.nodes;
  if (isInFactory(first)) return true;
  const body = enclosingFunction(first)?.body;
  if (!body || !ts.isBlock(body)) return body !== undefined && wrapped(first) === body;
  const last = body.statements.at(-1);
  const result = last && ts.isReturnStatement(last) ? last.expression : undefined;
  const isResult = choice.ladder
    ? choice.products.every(isReturning) ||
      (!!result &&
        choice.products.every(({ usage }) => usage[0]?.getText().startsWith(`${result.getText()} =`)))
    : wrapped(first) === result;
  const others = body.statements.filter(
    (statement) => !choice.nodes.some((node) => contains(statement, node)),
  );
  return (
    isResult &&
    others.every((other) => ts.isVariableStatement(other) || ts.isThrowStatement(other) || other === last)
  );
}
