// Runs a factory's code in the abstract: with a known key, and placeholders for the other arguments.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { isBuiltIn } from "../../semantics/built-ins";
import { mentionsOfFunction } from "../../semantics/callees";
import { hasNoEffects } from "../../semantics/effects";
import { lineageOf } from "../../semantics/hierarchy";
import { qualified, referencesToMember } from "../../semantics/references";
import { ownConstructorsOf } from "../../semantics/signatures";
import { declarationAt, symbolAt, symbolOf } from "../../semantics/symbols";
import {
  descendants,
  enclosingFunction,
  type FunctionNode,
  hasDecorators,
  hasModifier,
  isAssignment,
  isConst,
  isFunctionNode,
  isParameterProperty,
  isStatic,
  isThis,
  isWritten,
  nameText,
  unwrap,
} from "../../syntax/nodes";
import { isNot } from "../branching/comparisons";
import { constantAt } from "../branching/constants";
import { tableEntryAt, valueOfKey } from "./entries";
import { parametersOf } from "./forwarder";
import { keepsEntry, storeAt } from "./tables";
import {
  asCode,
  asList,
  giveUp,
  indexOfRest,
  isKind,
  testable,
  type Traced,
  type TracedInstance,
  type TraceScope,
  untraceable,
} from "./traced-values";

const mostSteps = 500;

export interface Trace {
  /** The function that is called. */
  readonly code: FunctionNode;
  readonly instance: TracedInstance;
  /** The constants and classes that must be defined by then. */
  readonly definitions: readonly ts.Node[];
}

/** What calling `root`, or its `member`, returns, if it does nothing but construct that one instance. */
export function traceCall(
  project: Project,
  root: ts.Node,
  member: string | undefined,
  passed: Traced[],
): Trace | undefined {
  const tracer = new Tracer(project);
  try {
    const receiver = tracer.declared(root);
    const callee = member === undefined ? receiver : tracer.member(receiver, member);
    const result = tracer.call(callee, passed, { receiver, isRunning: true });
    const [instance, another] = tracer.constructed;
    if (!instance || instance !== result || another) return undefined;
    // A test may put a stub in the factory's place, which a direct `new` does not get.
    if ([...tracer.called].some((code) => mentionsOfFunction(project, code).some(isWritten)))
      return undefined;
    return { code: asCode(callee).node as FunctionNode, instance, definitions: [...tracer.definitions] };
  } catch (error) {
    if (error === untraceable) return undefined;
    throw error;
  }
}

class Tracer {
  readonly constructed: TracedInstance[] = [];
  readonly definitions = new Set<ts.Node>();
  readonly called = new Set<ts.Node>();
  private steps = 0;

  constructor(private readonly project: Project) {}

  declared(node: ts.Node): Traced {
    const scope = { variables: new Map() };
    if (ts.isFunctionDeclaration(node)) {
      const implementation = symbolOf(this.project, node).declarations?.find(isFunctionNode);
      return { kind: "code", node: implementation ?? giveUp(), scope };
    }
    this.definitions.add(node);
    if (ts.isClassLike(node)) return { kind: "code", node, scope };
    return ts.isVariableDeclaration(node) && isConst(node)
      ? this.held(node, node.initializer, scope)
      : giveUp();
  }

  member(owner: Traced, name: string): Traced {
    const node = isKind("instance", owner) ? owner.product : asCode(owner).node;
    if (!ts.isClassLike(node)) return this.entries(owner).get(name)?.();
    const member = lineageOf(this.project, node)
      .flatMap(({ members }) => members.toReversed())
      .find((other) => nameText(other) === name && isStatic(other) !== isKind("instance", owner));
    const scope = { variables: new Map(), receiver: owner };
    if (member && ts.isMethodDeclaration(member)) return { kind: "code", node: member, scope };
    if (!member && isKind("instance", owner)) return this.parameterProperty(owner, name);
    if (!member || !ts.isPropertyDeclaration(member)) return giveUp();
    const writes = referencesToMember(this.project, member).map(qualified).filter(isWritten);
    if (writes.length === 0) return this.held(member, member.initializer, scope);
    const [{ parent: write }] = writes as [ts.Node];
    const constructor = write.parent.parent.parent;
    if (
      writes.length > 1 ||
      !isAssignment(write) ||
      !isKind("instance", owner) ||
      constructor?.parent !== member.parent
    )
      return giveUp();
    return this.held(member, write.right, this.constructorScope(owner, constructor));
  }

  call(callee: Traced, passed: Traced[], { receiver, isRunning }: Omit<TraceScope, "variables">): Traced {
    const { node, scope: outer } = asCode(callee);
    const isPlain =
      isFunctionNode(node) && !node.asteriskToken && !hasModifier(node, ts.SyntaxKind.AsyncKeyword);
    if (!isPlain || !node.body || hasDecorators(node)) return giveUp();
    this.called.add(node);
    const scope = {
      variables: new Map(outer.variables),
      receiver: ts.isArrowFunction(node) ? outer.receiver : receiver,
      isRunning,
    };
    this.bindAll(parametersOf(node), passed, scope);
    return ts.isBlock(node.body)
      ? this.run(node.body.statements, scope)?.result
      : this.evaluate(node.body, scope);
  }

  private held(holder: ts.Node, initializer: ts.Expression | undefined, scope: TraceScope): Traced {
    const value = this.evaluate(initializer ?? giveUp(), scope);
    return isKind("code", value) ? { ...value, holder } : value;
  }

  private parameterProperty(owner: TracedInstance, name: string): Traced {
    const parameter = lineageOf(this.project, owner.product)
      .flatMap((node) => ownConstructorsOf(node).flatMap(({ parameters }) => parameters))
      .find((other) => isParameterProperty(other) && nameText(other) === name);
    if (!parameter || referencesToMember(this.project, parameter).map(qualified).some(isWritten))
      return giveUp();
    const value = this.constructorScope(owner, parameter.parent).variables.get(parameter);
    return isKind("code", value) ? { ...value, holder: parameter } : value;
  }

  /** The parameters of one of the constructors that have built an instance. */
  private constructorScope(instance: TracedInstance, wanted: ts.Node): TraceScope {
    let passed = [...instance.passed];
    for (const constructor of lineageOf(this.project, instance.product).flatMap((node) =>
      ownConstructorsOf(node).slice(-1),
    )) {
      const scope = { variables: new Map(), receiver: instance };
      this.bindAll(constructor.parameters, passed, scope);
      if (constructor === wanted) return scope;
      const call = descendants(constructor, ts.isCallExpression).find(
        ({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword,
      );
      passed = this.list(call?.arguments ?? [], scope);
    }
    return giveUp();
  }

  private bindAll(
    targets: readonly (ts.ParameterDeclaration | ts.ArrayBindingElement)[],
    values: Traced[],
    scope: TraceScope,
  ): void {
    for (const [index, target] of targets.entries()) {
      if (ts.isOmittedExpression(target)) continue;
      const { dotDotDotToken, initializer } = target;
      let value = dotDotDotToken ? values.slice(Math.min(index, ...indexOfRest(values))) : values[index];
      if (isKind("argument", value) && value.index === undefined) value = undefined;
      if (initializer && isKind("argument", value))
        value = { ...value, defaults: [...value.defaults, initializer] };
      else if (initializer && value === undefined) value = this.evaluate(initializer, scope);
      this.bind(target, value, scope);
    }
  }

  private bind(
    target: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement,
    value: Traced,
    scope: TraceScope,
  ): void {
    if (ts.isIdentifier(target.name)) scope.variables.set(target, value);
    else if (ts.isArrayBindingPattern(target.name)) this.bindAll(target.name.elements, asList(value), scope);
    else giveUp();
  }

  /** Nothing if the statements run to their end. */
  private run(
    statements: readonly ts.Statement[],
    scope: TraceScope,
  ): { result?: Traced; breaks?: true } | undefined {
    for (const statement of statements) {
      const outcome = this.execute(statement, scope);
      if (outcome) return outcome;
    }
    return undefined;
  }

  private execute(statement: ts.Statement, scope: TraceScope): ReturnType<Tracer["run"]> {
    const evaluate = (node?: ts.Expression): Traced => node && this.evaluate(node, scope);
    if (ts.isReturnStatement(statement)) return { result: evaluate(statement.expression) };
    if (ts.isBreakStatement(statement) && !statement.label) return { breaks: true };
    if (ts.isBlock(statement)) return this.run(statement.statements, scope);
    if (ts.isIfStatement(statement)) {
      const branch = testable(evaluate(statement.expression))
        ? statement.thenStatement
        : statement.elseStatement;
      return branch && this.execute(branch, scope);
    }
    if (ts.isSwitchStatement(statement)) {
      const subject = testable(evaluate(statement.expression));
      const { clauses } = statement.caseBlock;
      const start =
        clauses.find(
          (clause) => ts.isCaseClause(clause) && testable(evaluate(clause.expression)) === subject,
        ) ?? clauses.find(ts.isDefaultClause);
      const outcome = this.run(
        (start ? clauses.slice(clauses.indexOf(start)) : []).flatMap((clause) => clause.statements),
        scope,
      );
      return outcome?.breaks ? undefined : outcome;
    }
    if (ts.isExpressionStatement(statement)) evaluate(statement.expression);
    else if (ts.isVariableStatement(statement) && !(statement.declarationList.flags & ts.NodeFlags.Using)) {
      for (const variable of statement.declarationList.declarations)
        this.bind(variable, evaluate(variable.initializer), scope);
    } else if (!ts.isEmptyStatement(statement)) giveUp();
    return undefined;
  }

  private evaluate(expression: ts.Expression, scope: TraceScope): Traced {
    const { project } = this;
    const node = unwrap(expression);
    const evaluate = (part: ts.Expression): Traced => this.evaluate(part, scope);
    if (++this.steps > mostSteps) giveUp();
    const store = storeAt(node);
    if (store) return this.share(evaluate(store.value), this.lookUp(evaluate(store.table), store.key, scope));
    const constant = constantAt(project, node);
    if (constant) return constant.value;
    if (isThis(node)) return scope.receiver ?? giveUp();

    if (ts.isArrayLiteralExpression(node)) return this.list(node.elements, scope);
    if (ts.isConditionalExpression(node))
      return evaluate(testable(evaluate(node.condition)) ? node.whenTrue : node.whenFalse);
    if (isNot(node)) return !testable(evaluate(node.operand));
    if (ts.isBinaryExpression(node)) return this.operation(node, scope);
    if (ts.isElementAccessExpression(node))
      return this.lookUp(evaluate(node.expression), node.argumentExpression, scope);
    if (
      isFunctionNode(node) ||
      ts.isObjectLiteralExpression(node) ||
      (ts.isNewExpression(node) && node.expression.getText() === "Map")
    )
      return !scope.isRunning || hasNoEffects(project, node) ? { kind: "code", node, scope } : giveUp();
    if (ts.isNewExpression(node))
      return this.construct(evaluate(node.expression), this.list(node.arguments ?? [], scope), node, scope);
    if (ts.isCallExpression(node)) return this.invocation(node, scope);

    const declaration = declarationAt(project, node) ?? giveUp();
    if (scope.variables.has(declaration)) return scope.variables.get(declaration);

    const isMember =
      ts.isPropertyAccessExpression(node) &&
      !ts.isStatement(declaration) &&
      !ts.isVariableDeclaration(declaration);
    return isMember ? this.member(evaluate(node.expression), node.name.text) : this.declared(declaration);
  }

  private operation({ left, operatorToken, right }: ts.BinaryExpression, scope: TraceScope): Traced {
    const evaluate = (part: ts.Expression): Traced => this.evaluate(part, scope);
    const operator = operatorToken.getText();
    const value = testable(evaluate(left));
    switch (operator) {
      case "===":
      case "!==":
      case "==":
      case "!=": {
        const other = testable(evaluate(right));
        if (operator.length === 2 && typeof value !== typeof other) giveUp();
        return (value === other) === operator.startsWith("=");
      }
      case "||":
      case "&&":
        return !value === (operator === "&&") ? value : evaluate(right);
      case "??":
        return value ?? evaluate(right);
      case "in":
        return this.entries(evaluate(right)).has(String(value));
      case "=":
      case "??=": {
        const variable = symbolAt(this.project, left)?.valueDeclaration ?? giveUp();
        const owner = enclosingFunction(left);
        if (!scope.variables.has(variable) || (operator === "??=" && value !== undefined)) giveUp();
        const assigned = evaluate(right);
        scope.variables.set(variable, assigned);
        if (enclosingFunction(variable) === owner) return assigned;
        // A closure's variable outlasts the call, and serves one key only if the closure takes none.
        return owner?.parameters.length === 0 ? this.share(assigned, value) : giveUp();
      }
      default:
        return giveUp();
    }
  }

  private invocation(node: ts.CallExpression, scope: TraceScope): Traced {
    const callee = unwrap(node.expression);
    const passed = this.list(node.arguments, scope);
    const [first, second, third] = passed;
    const { isRunning } = scope;
    switch (isBuiltIn(this.project, callee) && callee.getText()) {
      case "Reflect.construct":
        return third ? giveUp() : this.construct(first, asList(second), node, scope);
      case "Reflect.apply":
        return this.call(first, asList(third), { receiver: second, isRunning });
      case "Object.freeze":
        return first;
      case "Object.keys":
        return [...this.entries(first).keys()];
      case "Object.hasOwn":
        return this.entries(first).has(String(testable(second)));
    }
    if (
      !ts.isPropertyAccessExpression(callee) ||
      ts.isStatement(declarationAt(this.project, callee) ?? callee)
    )
      return this.call(this.evaluate(callee, scope), passed, { isRunning });
    const receiver = this.evaluate(callee.expression, scope);
    const name = callee.name.text;
    const [key] = node.arguments;
    if (typeof receiver === "string")
      return name === "toLowerCase" || name === "toUpperCase" || name === "trim"
        ? receiver[name]()
        : giveUp();
    if (Array.isArray(receiver))
      return name === "includes" ? receiver.map(testable).includes(testable(first)) : giveUp();
    if (!key || !isKind("code", receiver) || !ts.isNewExpression(receiver.node))
      return this.call(this.member(receiver, name), passed, { receiver, isRunning });
    const entry = this.lookUp(receiver, key, scope);
    return name === "get" ? entry : name === "has" ? entry !== undefined : giveUp();
  }

  private construct(
    constructed: Traced,
    passed: Traced[],
    site: ts.Node,
    { isRunning }: TraceScope,
  ): TracedInstance {
    const { node: product } = asCode(constructed);
    if (!ts.isClassLike(product)) return giveUp();
    const instance: TracedInstance = { kind: "instance", product, site, passed, isShared: false };
    if (isRunning) this.constructed.push(instance);
    return instance;
  }

  /** Only an instance may be stored, and only where there was nothing. */
  private share(value: Traced, replaced: Traced): TracedInstance {
    if (!isKind("instance", value) || replaced !== undefined) return giveUp();
    value.isShared = true;
    return value;
  }

  private lookUp(table: Traced, index: ts.Expression, scope: TraceScope): Traced {
    const key = this.evaluate(index, scope);
    if (Array.isArray(table))
      return typeof key === "number" && key < Math.min(...indexOfRest(table)) ? table[key] : giveUp();
    const { holder } = asCode(table);
    if (typeof key === "object" || (holder && !keepsEntry(this.project, holder, key, index))) giveUp();
    return this.entries(table).get(String(key))?.();
  }

  /** Of an object literal or a `new Map`. Each is evaluated only on demand. */
  private entries(table: Traced): Map<string, () => Traced> {
    const { node, scope } = asCode(table);
    const entry = (key: ts.Node, value: ts.Node): [string, () => Traced] => [
      String(valueOfKey(this.project, key) ?? giveUp()),
      () => {
        if (ts.isMethodDeclaration(value)) return { kind: "code", node: value, scope };
        return ts.isExpression(value) ? this.evaluate(value, scope) : giveUp();
      },
    ];
    const pairs = ts.isNewExpression(node) ? node.arguments?.[0] && unwrap(node.arguments[0]) : node;
    const items = !pairs
      ? []
      : ts.isObjectLiteralExpression(pairs)
        ? pairs.properties
        : ts.isArrayLiteralExpression(pairs)
          ? pairs.elements
          : giveUp();
    return new Map(items.map((item) => entry(...(tableEntryAt(item) ?? giveUp()))));
  }

  private list(items: readonly ts.Expression[], scope: TraceScope): Traced[] {
    return items.flatMap((item) =>
      ts.isSpreadElement(item) ? asList(this.evaluate(item.expression, scope)) : [this.evaluate(item, scope)],
    );
  }
}
