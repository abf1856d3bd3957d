// Which parameter of a constructor is a flag. Syntax only, so that the hint and the refactoring see the same.
import { ts } from "ts-morph";
import { choiceAround } from "../../engine/patterns/branching/cases";
import { constantsOf, type Test, testsIn } from "../../engine/patterns/branching/tests";
import { isConcrete } from "../../engine/semantics/hierarchy";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import { enclosingFunction } from "../../engine/syntax/nodes";
import { type Constructor, isOwnAccess, parameterBehind } from "../../engine/transforms/constructors/fields";

export interface Flag {
  readonly parameter: ts.ParameterDeclaration;
  readonly name: string;
  readonly tests: readonly Test[];
}

/** The parameters that the constructor compares with constants, or tests as booleans; the likeliest first. */
export function flagsOf(owner: Constructor): Flag[] {
  const tests = testsIn(owner).filter(({ node }) => enclosingFunction(node) === owner);
  const weightOf = (flag: Flag): number =>
    constantsOf(flag.tests).length + (flag.tests.some(choosesBetween) ? 10 : 0);
  return owner.parameters
    .map((parameter): Flag => {
      const name = parameter.name.getText();
      const isOwn = ({ key, root, read }: Test): boolean =>
        (root === parameter && key === name) ||
        (isOwnAccess(read) && parameterBehind(owner, read) === parameter);
      return { parameter, name, tests: tests.filter(isOwn) };
    })
    .filter(isFlag)
    .sort((a, b) => weightOf(b) - weightOf(a));
}

/** The flag by which a constructor chooses between ways to build its object, if named-constructors applies to that. */
export function flagChoosingIn(node: ts.Node): Flag | undefined {
  if (!isNameable(node) || hasOverloads(node)) return undefined;
  const [flag] = flagsOf(node);
  return flag?.tests.some(choosesBetween) ? flag : undefined;
}

/** Whether it is a constructor beside which static methods can construct its class. */
export function isNameable(node: ts.Node): node is Constructor {
  return (
    ts.isConstructorDeclaration(node) &&
    !!node.body &&
    isConcrete(node.parent) &&
    declaredName(node.parent) !== "default"
  );
}

export function hasOverloads(owner: Constructor): boolean {
  return ownConstructorsOf(owner.parent).length > 2;
}

function isFlag({ parameter, name, tests }: Flag): boolean {
  if (parameter.dotDotDotToken || tests.every(onlyValidates)) return false;
  const constants = constantsOf(tests);
  const type = parameter.type?.getText() ?? "";
  const initial = parameter.initializer?.getText() ?? "";
  if (/\bboolean\b/.test(type) && /^(boolean|null|undefined|[\s|])+$/.test(type)) return true;
  if (
    !type &&
    (/^(true|false)$/.test(initial) || (!initial && /^(is|has|use|with|should|as|in)\p{Lu}/u.test(name)))
  )
    return true;
  // A single test for zero, for nothing or for an empty string is about an edge, not about a kind.
  const isEdge = (constant: string): boolean => /^(-?[\d.]+|NaN|Infinity|)$/.test(constant);
  const isListed = /^[\d\s|]+$/.test(type);
  return constants.length > 1 || constants.some((constant) => isListed || !isEdge(constant));
}

function onlyValidates(test: Test): boolean {
  const branching = choiceAround(test);
  if (!branching || !ts.isIfStatement(branching) || branching.elseStatement) return false;
  const { thenStatement } = branching;
  return ts.isThrowStatement((ts.isBlock(thenStatement) && thenStatement.statements.at(-1)) || thenStatement);
}

/** Whether at least two ways out of the test set fields. */
function choosesBetween(test: Test): boolean {
  const branching = choiceAround(test);
  const setsField = (node: ts.Node | undefined): boolean =>
    !!node && /\bthis\.#?[\w$]+\s*=[^=]|^\s*\{?\s*[\w$]+ = /.test(node.getText());
  if (!branching) return false;
  if (ts.isSwitchStatement(branching))
    return branching.caseBlock.clauses.filter((clause) => clause.statements.some(setsField)).length > 1;
  if (ts.isIfStatement(branching))
    return (
      setsField(branching.thenStatement) &&
      (setsField(branching.elseStatement) || /\breturn\b/.test(branching.thenStatement.getText()))
    );
  const { whenTrue, whenFalse } = branching as ts.ConditionalExpression;
  return [whenTrue, whenFalse].some((value) => !ts.isLiteralExpression(value));
}
