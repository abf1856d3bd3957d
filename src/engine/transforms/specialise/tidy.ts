// What specialising leaves roundabout, mended in the printed statements of a function's body. Syntax only.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { editFragment } from "../../codegen/templates/fragment";
import { isLiteral } from "../../patterns/branching/constants";
import { exits } from "../../patterns/branching/ladders";
import { spanOf } from "../../syntax/code";
import { isBinding, isScopeLookup } from "../../syntax/identifiers";
import { contains, descendants, isAssignment, isWritten, nameText, someDescendant } from "../../syntax/nodes";
import { blockNamesOf } from "../choices/scopes";
import { isUsing, plainAssignmentIn } from "../extract-function/fragment";

type Holder = ts.SourceFile | ts.Block;
type Rule = (holder: Holder) => TextEdit[] | undefined;

/** What is known of the variable that a body hands back. */
export interface Output {
  readonly name: string;
  /** Whether the caller does the same with -0 as with 0. */
  readonly ignoresSignOfZero?: boolean;
  /** Whether the caller will add the result to it, so that its `+=` has to stay for `asIncrement`. */
  readonly isTotal?: boolean;
}

export function tidyBody(body: string, output?: Output): string {
  const rules: readonly Rule[] = [
    splitSettledOperand,
    dropUnreachableReturn,
    dropFinalReturn,
    dropEmptyBranch,
    returnInsteadOfAssigning,
    (holder) => initialiseAtOnce(holder, output),
    returnWithoutLocal,
    returnFieldWithoutLocal,
    dropElseAfterExit,
    preferConst,
    chooseBetweenLiterals,
    returnUpdated(output?.isTotal ? undefined : output?.name),
  ];
  for (const rule of rules) {
    const tidied = applied(body, rule);
    if (tidied !== body) return tidyBody(tidied, output);
  }
  return body;
}

/** A ladder whose branches return, as a run of early returns. */
export function withEarlyReturns(body: string): string {
  const tidied = applied(body, (holder) => dropElseAfterExit(holder, true));
  return tidied === body ? body : withEarlyReturns(tidied);
}

/** A body that ends in `return total` and only ever adds to it last, as one that returns what it adds. */
export function asIncrement(body: string, total: string, zero: string): string | undefined {
  const addendOf = (statement: ts.Statement): string | undefined => {
    const step = ts.isExpressionStatement(statement) ? statement.expression : statement;
    if ([`${total}++`, `++${total}`].includes(step.getText())) return "1";
    const isSum =
      isAssignment(step) && step.operatorToken.getText() === "+=" && step.left.getText() === total;
    return isSum ? step.right.getText() : undefined;
  };
  const result = applied(body, (holder) =>
    ts.isSourceFile(holder) ? returningLast(holder, total, addendOf, zero) : undefined,
  );
  return result === body ? undefined : result;
}

/** The expression of a body that does nothing but return it. */
export function resultOf(body: string): string | undefined {
  let result: string | undefined;
  editFragment(body, (node, { statements: [only] }) => {
    const isWhole = node === only && ts.isReturnStatement(only) && only.getText() === body;
    if (isWhole && only.expression && /^return\s+$/.test(body.slice(0, only.expression.getStart())))
      result = only.expression.getText();
    return [];
  });
  return result;
}

export function isLiteralText(code: string | undefined): boolean {
  return /^(true|false|null|undefined|-?\d[\d_.]*|"[^"]*"|'[^']*')$/.test(code ?? "");
}

/** One application, as each makes the tree stale. */
function applied(body: string, rule: Rule): string {
  let isDone = false;
  return editFragment(body, (node) => {
    const edits = !isDone && (ts.isSourceFile(node) || ts.isBlock(node)) ? rule(node) : undefined;
    isDone ||= !!edits;
    return edits ?? [];
  }).trim();
}

/** `return check() || true`, where the call has to stay for its effects. */
function splitSettledOperand({ statements }: Holder): TextEdit[] | undefined {
  for (const { expression } of statements.filter(ts.isReturnStatement)) {
    if (!expression || !ts.isBinaryExpression(expression) || !ts.isCallExpression(expression.left)) continue;
    const { left, operatorToken, right } = expression;
    if (!/^(\|\| true|&& false)$/.test(`${operatorToken.getText()} ${right.getText()}`)) continue;
    if (left.getText().startsWith("(")) continue;
    return [{ ...spanOf(expression.parent), text: `${left.getText()};\nreturn ${right.getText()};` }];
  }
  return undefined;
}

/** `if (late) return 1; return 0;` as the whole body. */
function chooseBetweenLiterals(holder: Holder): TextEdit[] | undefined {
  const [first, last, more] = holder.statements;
  if (!ts.isSourceFile(holder) || !first || !last || more || !ts.isIfStatement(first) || first.elseStatement)
    return undefined;
  const [taken, otherwise] = [first.thenStatement, last].map((statement) => {
    const value = /^\{?\s*return ([^;\n]+);?\s*\}?$/.exec(statement.getText())?.[1];
    return isLiteralText(value) ? value : undefined;
  });
  if (!taken || !otherwise || /\/[/*]/.test(holder.text)) return undefined;
  const { expression } = first;
  const isComparison =
    ts.isBinaryExpression(expression) && /^([=!]==?|[<>]=?)$/.test(expression.operatorToken.getText());
  const isLoose =
    isAssignment(expression) ||
    ts.isConditionalExpression(expression) ||
    ts.isYieldExpression(expression) ||
    expression.getText().includes(",");
  const outcomes = `${taken} ${otherwise}`;
  if (isLoose) return undefined;
  const value =
    outcomes === "false true"
      ? negation(expression, true)
      : outcomes === "true false" && isComparison
        ? expression.getText()
        : outcomes !== "true false" && `${expression.getText()} ? ${taken} : ${otherwise}`;
  return value ? [{ ...spanOf(first, last), text: `return ${value};` }] : undefined;
}

function dropUnreachableReturn({ statements }: Holder): TextEdit[] | undefined {
  const [above, last] = statements.slice(-2);
  const isDead = above && last && ts.isThrowStatement(above) && ts.isReturnStatement(last);
  return isDead ? [{ start: above.end, end: last.end, text: "" }] : undefined;
}

/** A `return;` behind which the body ends anyway. */
function dropFinalReturn(holder: Holder): TextEdit[] | undefined {
  const isFinal = (end: ts.Statement | undefined): boolean =>
    !!end &&
    /^\s*return;?\s*\}$/.test(holder.getSourceFile().text.slice(end.pos, end.parent.end)) &&
    (end.parent as ts.Block).statements.length > 1;
  const end = ts.isSourceFile(holder) ? endsOf(holder.statements.at(-1)).find(isFinal) : undefined;
  return end && [{ start: end.pos, end: end.end, text: "" }];
}

function dropEmptyBranch(holder: Holder): TextEdit[] | undefined {
  const hollow = descendants(holder, ts.isIfStatement).find(
    ({ thenStatement, elseStatement }) => elseStatement && /^\{\s*\}$/.test(thenStatement.getText()),
  );
  const other = hollow?.elseStatement;
  if (!other) return undefined;
  const branch = ts.isIfStatement(other) ? `{\n${other.getText()}\n}` : other.getText();
  return [{ ...spanOf(hollow), text: `if (${negation(hollow.expression)}) ${branch}` }];
}

/** `let fee = 0; if (late) fee = 5; return fee;` */
function returnInsteadOfAssigning(holder: Holder): TextEdit[] | undefined {
  const name = returnedName(holder);
  const variable = localsOf(holder).find((local) => nameText(local) === name);
  if (!name || !variable || (variable.initializer && !isLiteral(variable.initializer))) return undefined;
  const valueOf = (statement: ts.Statement): string | undefined => {
    const assignment = plainAssignmentIn(statement);
    return assignment?.left.getText() === name ? assignment.right.getText() : undefined;
  };
  const edits = returningLast(holder, name, valueOf, variable.initializer?.getText());
  return edits && [removal(variable.parent.parent), ...edits];
}

/** `let fee = 0; fee = rate * days;` */
function initialiseAtOnce(holder: Holder, output?: Output): TextEdit[] | undefined {
  for (const variable of localsOf(holder)) {
    const { name, type, initializer } = variable;
    const [first, second] = mentionsOf(holder, name.getText());
    const step = first?.parent.parent;
    if (!step || step.parent !== holder || !isAssignment(first.parent) || first.parent.left !== first)
      continue;
    if ((initializer && !isLiteral(initializer)) || (second && contains(step, second))) continue;
    if (step.pos < variable.end || holder.statements.some(ts.isFunctionDeclaration)) continue;
    const { operatorToken, right } = first.parent;
    // A sum that starts at 0 turns -0 into 0.
    const isSignless =
      ts.isNumericLiteral(right) ||
      (output?.name === name.getText() &&
        output.ignoresSignOfZero &&
        mentionsOf(holder, output.name).every((use) => isWritten(use) || ts.isReturnStatement(use.parent)));
    const isNeutral =
      initializer?.getText() === "0"
        ? isSignless
        : /^(""|'')$/.test(initializer?.getText() ?? "") && isText(right);
    const isFirstTerm = operatorToken.getText() === "+=" && isNeutral;
    if (operatorToken.getText() !== "=" && !isFirstTerm) continue;
    const isOpenToOthers = type
      ? ts.isUnionTypeNode(type) || ts.isTypeReferenceNode(type)
      : /^(null|undefined|)$/.test(initializer?.getText() ?? "");
    const isSetAgain = mentionsOf(holder, name.getText()).filter(isWritten).length > 1;
    if (isOpenToOthers && isSetAgain && !type) continue;
    const text = `let ${name.getText()}${type && (isOpenToOthers || !isLiteral(right)) ? `: ${type.getText()}` : ""} =`;
    return [removal(variable.parent.parent), { start: first.getStart(), end: operatorToken.end, text }];
  }
  return undefined;
}

function isText(value: ts.Expression): boolean {
  const isSum = ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum
    ? isText(value.left) || isText(value.right)
    : ts.isStringLiteralLike(value) || ts.isTemplateExpression(value);
}

/** `const fee = rate * days; return fee;` */
function returnWithoutLocal(holder: Holder): TextEdit[] | undefined {
  const name = returnedName(holder);
  const [above, last] = holder.statements.slice(-2);
  const variable = localsOf(holder).find(
    (local) => local.parent.parent === above && nameText(local) === name,
  );
  if (!name || !above || !last || !variable?.initializer || mentionsOf(holder, name).length > 1)
    return undefined;
  return [{ start: above.getStart(), end: variable.initializer.getStart(), text: "return " }, removal(last)];
}

/** `const days = 5; return { cost, days };` */
function returnFieldWithoutLocal(holder: Holder): TextEdit[] | undefined {
  const [above, last] = holder.statements.slice(-2);
  const object = last && ts.isReturnStatement(last) ? last.expression : undefined;
  const variable = localsOf(holder).find((local) => local.parent.parent === above);
  if (!above || !object || !ts.isObjectLiteralExpression(object) || !variable?.initializer) return undefined;
  const { name, initializer } = variable;
  const [use, another] = mentionsOf(holder, name.getText());
  const index = object.properties.findIndex(
    (field) => ts.isShorthandPropertyAssignment(field) && field.name === use,
  );
  // The fields ahead of it are then read before its value is worked out.
  const isUnaffected = (field: ts.Node): boolean =>
    ts.isPropertyAssignment(field)
      ? isLiteral(field.initializer)
      : !someDescendant(initializer, (node) => node.getText() === field.getText() && isWritten(node)) &&
        !someDescendant(holder, ts.isFunctionLike);
  const hasComments = /\/[/*]/.test(holder.getSourceFile().text.slice(above.pos, object.pos));
  if (!use || another || index < 0 || hasComments) return undefined;
  if (!isLiteral(initializer) && !object.properties.slice(0, index).every(isUnaffected)) return undefined;
  return [removal(above), { start: use.end, end: use.end, text: `: ${initializer.getText()}` }];
}

/** `value *= 1000; return value;` as the whole body. */
function returnUpdated(output: string | undefined): Rule {
  return (holder) => {
    const [first, last, more] = holder.statements;
    const step = first && ts.isExpressionStatement(first) ? first.expression : undefined;
    if (!ts.isSourceFile(holder) || !step || !last || more || !output || returnedName(holder) !== output)
      return undefined;
    if (!isAssignment(step) || step.left.getText() !== output || someDescendant(step, ts.isFunctionLike))
      return undefined;
    const operator = /^([-+*/%])=$/.exec(step.operatorToken.getText())?.[1];
    const { right } = step;
    const isTighter =
      ts.isBinaryExpression(right) && /^[-+] [*/%]$/.test(`${operator} ${right.operatorToken.getText()}`);
    const operand =
      ts.isLeftHandSideExpression(right) || isTighter ? right.getText() : `(${right.getText()})`;
    return operator
      ? [{ ...spanOf(step), text: `return ${output} ${operator} ${operand}` }, removal(last)]
      : undefined;
  };
}

function dropElseAfterExit(holder: Holder, usesAllParameters = false): TextEdit[] | undefined {
  for (const { thenStatement, elseStatement: other } of holder.statements.filter(ts.isIfStatement)) {
    if (!other || !exits([thenStatement])) continue;
    const inner = ts.isBlock(other) ? other.statements : [];
    // A parameter that the body does not name is out of sight, so a block that declares something stays one.
    const isLast = usesAllParameters && holder.statements.at(-1) === other.parent;
    const declares = inner.some((statement) => ts.isVariableStatement(statement) || nameText(statement));
    if (declares && !(isLast && blockNamesOf(inner).every((name) => isOnlyInBlocks(holder, name)))) continue;
    const between = holder.getSourceFile().text.slice(thenStatement.end, other.getStart());
    const code = ts.isBlock(other) ? other.getText().slice(1, -1).trim() : other.getText();
    const comments = between.replace(/(^|\s)else\s*$/, "").trimEnd();
    if (/^[([`]/.test(code) || /(^|\s)else\b/.test(comments)) continue;
    return [{ start: thenStatement.end, end: other.end, text: `${comments}\n${code}` }];
  }
  return undefined;
}

/** Whether each mention of the name means a declaration of an inner block. */
function isOnlyInBlocks(holder: Holder, name: string): boolean {
  const declares = (node: ts.Node): boolean =>
    node !== holder &&
    contains(holder, node) &&
    ts.isBlock(node) &&
    blockNamesOf(node.statements).includes(name);
  return descendants(holder, ts.isIdentifier).every(
    (use) => use.text !== name || !(isScopeLookup(use) || isBinding(use)) || ts.findAncestor(use, declares),
  );
}

function preferConst(holder: Holder): TextEdit[] | undefined {
  const list = localsOf(holder).find(
    ({ name, initializer, parent }) =>
      initializer && parent.flags & ts.NodeFlags.Let && !mentionsOf(holder, name.getText()).some(isWritten),
  );
  // A constant has its literal's type, with which a later comparison may not compile.
  if (!list?.initializer || (isLiteral(list.initializer) && isCompared(holder, list.name.getText())))
    return undefined;
  return [{ start: list.parent.getStart(), end: list.parent.getStart() + "let".length, text: "const" }];
}

function isCompared(holder: Holder, name: string): boolean {
  return mentionsOf(holder, name).some(
    ({ parent }) =>
      ts.isSwitchStatement(parent) ||
      (ts.isBinaryExpression(parent) && /^[=!]=/.test(parent.operatorToken.getText())),
  );
}

/**
 * Where each way to the last `return name` mentions the variable only in its last statement, has those return the
 * value that `valueOf` finds. Any other way returns `otherwise`.
 */
function returningLast(
  holder: Holder,
  name: string,
  valueOf: (statement: ts.Statement) => string | undefined,
  otherwise: string | undefined,
): TextEdit[] | undefined {
  const last = holder.statements.at(-1);
  if (!last || returnedName(holder) !== name) return undefined;
  const above = holder.statements.slice(0, -1);
  const ends = endsOf(above.at(-1));
  const steps = ends.flatMap((end) => {
    const value = end && valueOf(end);
    return end && value ? [{ ...spanOf(end), text: `return ${value};` }] : [];
  });
  const isComplete = ends.every((end) => end && (valueOf(end) ?? exits([end])));
  const isShadowed = above.some(
    (statement) =>
      !ts.isVariableStatement(statement) &&
      someDescendant(statement, (node) => isBinding(node) && node.getText() === name),
  );
  if (isShadowed || mentionsOf(holder, name).length !== steps.length + 1 || (!isComplete && !otherwise))
    return undefined;
  return [...steps, isComplete ? removal(last) : { ...spanOf(last), text: `return ${otherwise};` }];
}

/** The statement with which each way through one ends. It is absent for a way that does nothing. */
function endsOf(statement: ts.Statement | undefined): (ts.Statement | undefined)[] {
  if (statement && ts.isBlock(statement) && !statement.statements.some(isUsing))
    return endsOf(statement.statements.at(-1));
  if (statement && ts.isIfStatement(statement))
    return [...endsOf(statement.thenStatement), ...endsOf(statement.elseStatement)];
  return [statement];
}

function returnedName({ statements }: Holder): string | undefined {
  const last = statements.at(-1);
  const value = last && ts.isReturnStatement(last) ? last.expression : undefined;
  return value && ts.isIdentifier(value) ? value.text : undefined;
}

/** The `let` and `const` that have a statement to themselves. */
function localsOf({
  statements,
}: Holder): (ts.VariableDeclaration & { parent: ts.VariableDeclarationList })[] {
  return statements.filter(ts.isVariableStatement).flatMap((statement) => {
    const { flags, declarations } = statement.declarationList;
    const [only, another] = declarations;
    const isPlain = only && !another && ts.isIdentifier(only.name) && flags & ts.NodeFlags.BlockScoped;
    return isPlain && !isUsing(statement)
      ? [only as ts.VariableDeclaration & { parent: ts.VariableDeclarationList }]
      : [];
  });
}

function mentionsOf(holder: Holder, name: string): ts.Identifier[] {
  return descendants(holder, ts.isIdentifier).filter((node) => node.text === name && isScopeLookup(node));
}

function removal(statement: ts.Node): TextEdit {
  const rest = statement.getSourceFile().text.slice(statement.end);
  return {
    start: statement.getStart(),
    end: statement.end + (/^[ \t]*\n?/.exec(rest)?.[0].length ?? 0),
    text: "",
  };
}

/** With `isValue` it has to be a boolean, and not just truthy. */
function negation(condition: ts.Expression, isValue = false): string {
  if (ts.isPrefixUnaryExpression(condition) && condition.operator === ts.SyntaxKind.ExclamationToken)
    return isValue ? `!${condition.getText()}` : condition.operand.getText();
  const operator = ts.isBinaryExpression(condition) ? condition.operatorToken.getText() : "";
  if (ts.isBinaryExpression(condition) && /^[=!]==?$/.test(operator))
    return `${condition.left.getText()} ${operator.startsWith("!") ? "=" : "!"}${operator.slice(1)} ${condition.right.getText()}`;
  return ts.isLeftHandSideExpression(condition) ? `!${condition.getText()}` : `!(${condition.getText()})`;
}
