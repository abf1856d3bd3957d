import { ts } from "ts-morph";
import { constantAt, constantsOfType } from "../../patterns/branching/constants";
import { jumpTargetOf } from "../../semantics/captures";
import { referencesTo } from "../../semantics/references";
import { returnedTypeOf } from "../../semantics/type-flow";
import { freeName } from "../../syntax/names";
import { contains, enclosingFunction, isInJavaScript, someDescendant, unwrap } from "../../syntax/nodes";
import { callIn, ExpressionFolder, type Flow, join } from "./expressions";
import { dropped, kept, remaining, standInFor } from "./rewrites";

/** Each `visit` tells whether the end of the statement can be reached. */
export class StatementFolder extends ExpressionFolder {
  private readonly breaks = new Map<ts.Node | undefined, { jump: ts.Node; flow: Flow }[]>();

  visitAll(statements: readonly ts.Node[], exit?: string): boolean {
    let completes = true;
    for (const statement of statements) {
      if (completes) completes = this.visit(statement, statement === statements.at(-1) ? exit : undefined);
      else if (ts.isFunctionDeclaration(statement)) this.visitFunction(statement);
      else this.rewrites.set(statement, dropped);
    }
    return completes;
  }

  protected visitFunction(node: ts.Node): void {
    const before = this.flow;
    const { body } = node as ts.FunctionLikeDeclaration;
    this.flow = this.key?.isStable ? before : {};
    if (body && this.visit(body) && ts.isBlock(body)) this.keepReturning(body);
    this.flow = before;
  }

  /** An inner function that ends in an exhaustive switch has nothing left to return for a value outside the type. */
  private keepReturning({ statements, parent }: ts.Block): void {
    const { checker } = this.project;
    const last = statements.at(-1);
    const owner = parent as ts.FunctionLikeDeclaration;
    if (!last || remaining([last], this.rewrites).length > 0 || owner.asteriskToken || isInJavaScript(owner))
      return;
    if (!checker.isTypeAssignableTo(checker.getUndefinedType(), returnedTypeOf(this.project, owner)))
      this.rewrites.set(last, { kind: "text", text: "return undefined as never;" });
  }

  private visit(node: ts.Node, exit?: string): boolean {
    if (ts.isBlock(node)) return this.visitAll(node.statements, exit);
    if (ts.isIfStatement(node)) return this.visitIf(node, exit);
    if (ts.isSwitchStatement(node)) return this.visitKnownSwitch(node, exit) ?? this.visitSwitch(node);
    if (ts.isTryStatement(node)) return this.visitTry(node);
    if (ts.isIterationStatement(node, false)) return this.visitLoop(node);
    if (ts.isLabeledStatement(node)) return this.leave(node, this.endOf(node.statement, this.flow));
    if (ts.isBreakStatement(node)) {
      const target = jumpTargetOf(node);
      this.breaks.set(target, [...(this.breaks.get(target) ?? []), { jump: node, flow: this.flow }]);
    }
    if (ts.isExpressionStatement(node)) {
      if (this.fold(node.expression, true) !== undefined) this.rewrites.set(node, dropped);
      return !this.neverReturns(standInFor(node.expression, this.rewrites));
    }
    this.fold(node);
    return !(
      ts.isReturnStatement(node) ||
      ts.isThrowStatement(node) ||
      ts.isBreakOrContinueStatement(node) ||
      ts.isExpression(node)
    );
  }

  private endOf(node: ts.Node | undefined, start: Flow, exit?: string): Flow | undefined {
    this.flow = start;
    return !node || this.visit(node, exit) ? this.flow : undefined;
  }

  /** Goes on behind a statement, from its end and from the `break`s out of it. */
  private leave(node: ts.Node, ...ends: (Flow | undefined)[]): boolean {
    const flow = [...ends, ...(this.breaks.get(node) ?? []).map((exit) => exit.flow)].reduce(join, undefined);
    this.flow = flow ?? {};
    return flow !== undefined;
  }

  private visitIf(node: ts.IfStatement, exit?: string): boolean {
    const { expression, thenStatement, elseStatement } = node;
    const settled = this.fold(expression, true);
    const call = settled === undefined && ts.isBinaryExpression(expression) && callIn(expression.left);
    const truth = call ? this.outcomesAfterEffects.get(expression) : settled;
    if (truth !== undefined) {
      const branch = truth ? thenStatement : elseStatement;
      if (call) this.rewrites.set(expression, { kind: "evaluated", nodes: [call] });
      this.rewrites.set(node, kept(...(call ? [expression] : []), ...(branch ? [branch] : [])));
      return !branch || this.visit(branch, exit);
    }
    const start = this.flow;
    const known = this.settled.size;
    const completes = this.leave(
      node,
      this.endOf(thenStatement, start, exit),
      this.endOf(elseStatement, start, exit),
    );
    const branches = elseStatement ? [thenStatement, elseStatement] : [thenStatement];
    const isEmptied = this.settled.size > known && remaining(branches, this.rewrites).length === 0;
    if (isEmptied && this.isDroppable(expression)) this.rewrites.set(node, dropped);
    return completes;
  }

  private visitKnownSwitch(node: ts.SwitchStatement, end?: string): boolean | undefined {
    const { clauses } = node.caseBlock;
    // A `return` would give its value before a `finally` that a `break` runs first.
    const exit =
      someDescendant(node, (inner) => ts.isTryStatement(inner) && !!inner.finallyBlock) && end !== "return;"
        ? undefined
        : end;
    const labels = clauses.filter(ts.isCaseClause);
    const isLadder = node.expression.kind === ts.SyntaxKind.TrueKeyword;
    let entry: ts.CaseOrDefaultClause | undefined;
    for (const clause of labels) {
      const matches = isLadder
        ? this.fold(clause.expression)
        : this.compared(node.expression, "===", clause.expression);
      if (matches === undefined) return undefined;
      if (matches) entry = clause;
      if (matches) break;
    }
    entry ??= clauses.find(ts.isDefaultClause);
    const run: ts.CaseOrDefaultClause[] = [];
    let completes = true;
    for (const clause of entry ? clauses.slice(clauses.indexOf(entry)) : []) {
      run.push(clause);
      completes = this.visitAll(clause.statements);
      if (!completes) break;
    }
    const last = remaining(run, this.rewrites).at(-1);
    const jumps = (this.breaks.get(node) ?? []).map(({ jump }) => jump);
    const guards = jumps.map((jump) => (exit ? undefined : this.guardAround(jump, last)));
    const early = jumps.filter((jump, index) => jump !== last && !guards[index]);
    const isTaken = (name: string): boolean =>
      (enclosingFunction(node) ?? node).getText().includes(`${name}:`) ||
      [...this.rewrites].some(
        ([inner, rewrite]) => "label" in rewrite && rewrite.label === name && contains(node, inner),
      );
    const label = early.length > 0 && !exit ? freeName("branch", isTaken) : undefined;
    for (const jump of jumps) {
      const text = (exit ?? `break ${label};`).replace(/;$/, jump.getText().endsWith(";") ? ";" : "");
      this.rewrites.set(jump, early.includes(jump) ? { kind: "text", text } : dropped);
    }
    for (const guard of guards) if (guard) this.rewrites.set(guard, { kind: "guard" });
    this.settled.add(node);
    this.rewrites.set(node, { kind: "kept", nodes: [...this.hoistedInto(run, clauses), ...run], label });
    return this.leave(node, completes ? this.flow : undefined);
  }

  /** The functions and types of the other cases that these use. A switch is one scope. */
  private hoistedInto(run: readonly ts.Node[], clauses: readonly ts.CaseOrDefaultClause[]): ts.Statement[] {
    const candidates = clauses
      .filter((clause) => !run.includes(clause))
      .flatMap(({ statements }) => statements)
      .filter(
        (node) =>
          ts.isFunctionDeclaration(node) ||
          ts.isTypeAliasDeclaration(node) ||
          ts.isInterfaceDeclaration(node),
      );
    const users = new Set(run);
    for (const user of users) {
      for (const candidate of candidates)
        if (referencesTo(this.project, candidate).some((use) => contains(user, use))) users.add(candidate);
    }
    const hoisted = candidates.filter((candidate) => users.has(candidate));
    for (const node of hoisted) this.visitFunction(node);
    return hoisted;
  }

  /** The `if` that ends in a `break`, where all that the `break` skips stands right below it. */
  private guardAround(jump: ts.Node, last: ts.Node | undefined): ts.Node | undefined {
    const { parent } = jump;
    const branch = ts.isBlock(parent) && parent.statements.at(-1) === jump ? parent : jump;
    const guard = branch.parent;
    const isPlain = ts.isIfStatement(guard) && !guard.elseStatement && !this.rewrites.has(guard);
    return isPlain && last && "statements" in guard.parent && guard.parent === last.parent
      ? guard
      : undefined;
  }

  private visitSwitch(node: ts.SwitchStatement): boolean {
    const { clauses } = node.caseBlock;
    this.widen(node.expression);
    this.fold(node.expression);
    const ruledOut = clauses.filter(
      (clause) => ts.isCaseClause(clause) && this.fold(clause.expression) === false,
    );
    const start = this.flow;
    let above: Flow | undefined;
    for (const clause of clauses) {
      if (ts.isCaseClause(clause) && ruledOut.includes(clause)) {
        const isDroppable = !above || clause.statements.length === 0;
        // The compiler rejects `case false` in a `switch (true)`.
        if (isDroppable) this.rewrites.set(clause, dropped);
        else this.rewrites.set(clause.expression, { kind: "text", text: "Boolean(false)" });
        if (isDroppable) continue;
      }
      this.flow = join(start, above) ?? {};
      above = this.visitAll(clause.statements) ? this.flow : undefined;
    }
    const labels = clauses
      .filter(ts.isCaseClause)
      .map(({ expression }) => constantAt(this.project, expression));
    const type = this.key?.isReadBy(unwrap(node.expression))
      ? this.key.type
      : this.project.checker.getTypeAtLocation(node.expression);
    const { listed, isClosed } = constantsOfType(this.project, type);
    const isExhaustive =
      isClosed && listed.every(({ value }) => labels.some((label) => label && label.value === value));
    // What follows an exhaustive switch without a default still runs for a value outside the type.
    const isLast =
      (node.parent as ts.Block).statements?.at(-1) === node && node.parent === enclosingFunction(node)?.body;
    return this.leave(
      node,
      above,
      clauses.some(ts.isDefaultClause) || (isExhaustive && isLast) ? undefined : start,
    );
  }

  private visitLoop(node: ts.IterationStatement): boolean {
    const isOverValues = ts.isForOfStatement(node) || ts.isForInStatement(node);
    if (isOverValues) this.fold(node.expression);
    if (this.key?.mayChangeIn(node)) this.forget();
    const start = this.flow;
    const condition = ts.isForStatement(node) ? node.condition : (node as ts.WhileStatement).expression;
    node.forEachChild((child) => {
      this.flow = start;
      if (child === node.statement) this.visit(child);
      else if (!isOverValues) this.fold(child);
    });
    const isEndless = !condition || condition.kind === ts.SyntaxKind.TrueKeyword;
    return this.leave(node, isEndless ? undefined : start);
  }

  private visitTry({ tryBlock, catchClause, finallyBlock }: ts.TryStatement): boolean {
    const start = this.flow;
    const anywhereIn = (...parts: (ts.Node | undefined)[]): Flow =>
      parts.some((part) => part && this.key?.mayChangeIn(part)) ? { isAssigned: start.isAssigned } : start;
    const tried = this.endOf(tryBlock, start);
    const end = join(tried, catchClause && this.endOf(catchClause.block, anywhereIn(tryBlock)));
    const last = finallyBlock ? this.endOf(finallyBlock, anywhereIn(tryBlock, catchClause)) : end;
    const changesAgain = finallyBlock && this.key?.mayChangeIn(finallyBlock);
    if (changesAgain) for (const jump of [...this.breaks.values()].flat()) jump.flow = {};
    this.flow = (changesAgain ? last : end) ?? {};
    return end !== undefined && last !== undefined;
  }

  private neverReturns(node: ts.Node): boolean {
    const called = ts.isCallExpression(node) && this.project.checker.getResolvedSignature(node)?.declaration;
    return (
      !!called &&
      !ts.isArrowFunction(called) &&
      called.type?.kind === ts.SyntaxKind.NeverKeyword &&
      !ts.isOptionalChain(node)
    );
  }
}
