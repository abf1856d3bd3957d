import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isScopeLookup, type NameNode } from "../syntax/identifiers";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  hasDecorators,
  isAmbient,
  isAwaiting,
  isFreshObject,
  isFunctionNode,
  isStatic,
  isThis,
  isWritten,
  skipParentheses,
  thisOwnerOf,
  unwrap,
  walk,
} from "../syntax/nodes";
import {
  calledName,
  copiers,
  dispatchers,
  isBuiltIn,
  isKnownBuiltIn,
  iterators,
  mutators,
  rangeCheckers,
  throwers,
} from "./built-ins";
import { possibleAccessors, possibleCallees, possibleConverters } from "./callees";
import { alternativesOf, assignmentsTo, isConstant, isPrimitive } from "./constants";
import { constructionCodeOf, extendsOf } from "./hierarchy";
import { mayLackPrivateMembers } from "./observers";
import { declarationAt, symbolAt } from "./symbols";

/**
 * What running some code may do that other code can notice, as a set of bits. What cannot be seen into may do
 * anything. An object under construction is nobody's business yet.
 */
export type Effects = number;

const none = 0;
const reads = 1;
const writes = 2;
const throws = 4;
/** It prints, or draws a random number. */
const outputs = 8;
const readsClock = 16;
/** Of a variable that only its own function assigns to, so that no call can change it. */
const readsLocal = 32;
const writesLocal = 64;
const anything = reads | writes | throws | outputs | readsClock;

/** Follows calls, accessors and constructions into the project's code. `isLeftOut` names parts that will not run. */
export function effectsOf(
  project: Project,
  code: readonly ts.Node[],
  isLeftOut?: (node: ts.Node) => boolean,
): Effects {
  const owner = code[0] && thisOwnerOf(code[0]);
  const isBuilding =
    !!owner && (ts.isConstructorDeclaration(owner) || (ts.isPropertyDeclaration(owner) && !isStatic(owner)));
  return new EffectCollector(project, code, isBuilding, isLeftOut).collect();
}

/** Of a constructor's call, without its arguments. */
export function constructionEffects(project: Project, callee: ts.Expression): Effects {
  if (isKnownBuiltIn(project, callee)) return none;
  const node = declarationAt(project, callee);
  if (!node || !ts.isClassLike(node) || isAmbient(node) || hasDecorators(node)) return anything;
  return summarised(project, "construction effects", node, () => {
    const parts = constructionCodeOf(node).flatMap((member) =>
      isFunctionNode(member) ? partsOf(member) : member,
    );
    const base = extendsOf(node);
    const inherited = base ? constructionEffects(project, base.expression) : none;
    return new EffectCollector(project, parts, true).collect() | inherited;
  });
}

/** Whether two pieces of code may swap places. */
export function commute(a: Effects, b: Effects): boolean {
  const disturbs = (one: Effects, other: Effects): boolean =>
    !!(
      (one & writes && other & anything) ||
      (one & writesLocal && other & readsLocal) ||
      (one & (throws | outputs) && other & (throws | outputs)) ||
      one & other & readsClock
    );
  return !disturbs(a, b) && !disturbs(b, a);
}

/** Whether the code may be skipped, or run where it did not. */
export function isDroppable(effects: Effects): boolean {
  return (effects & ~(reads | readsLocal | readsClock)) === none;
}

/** Whether running the code again at once changes nothing and gives the same, new objects apart. */
export function isRepeatable(effects: Effects): boolean {
  return (effects & ~(reads | readsLocal | throws)) === none;
}

export function mayThrow(effects: Effects): boolean {
  return (effects & throws) !== none;
}

/** Whether the code may change what other code reads. */
export function mayWrite(effects: Effects): boolean {
  return (effects & writes) !== none;
}

/** Whether it makes no difference when the code runs. */
export function isMovableInTime(effects: Effects): boolean {
  return effects === none;
}

/** Whether evaluating the expression changes nothing and cannot fail. It may read state. */
export function hasNoEffects(project: Project, expression: ts.Node): boolean {
  return isDroppable(new EffectCollector(project, [expression], false).collect());
}

/** Whether the expression also gives the same whenever it is evaluated. */
export function isInvariant(project: Project, expression: ts.Node): boolean {
  return isMovableInTime(new EffectCollector(project, [expression], false).collect());
}

/**
 * Code that calls itself adds nothing to what it does. A longer cycle is taken to do anything, which at worst leaves code
 * where it is.
 */
function summarised(project: Project, topic: string, node: ts.Node, compute: () => Effects): Effects {
  const known = project.remember(topic, () => new Map<ts.Node, Effects>());
  const open = project.remember("open summaries", (): [string, ts.Node][] => []);
  const [innermostTopic, innermost] = open.at(-1) ?? [];
  if (innermost === node && innermostTopic === topic) return none;
  if (!known.has(node)) {
    open.push([topic, node]);
    try {
      known.set(node, anything).set(node, compute());
    } finally {
      open.pop();
    }
  }
  return known.get(node) ?? anything;
}

function partsOf(code: FunctionNode): ts.Node[] {
  return [...code.parameters, code.body ?? code];
}

class EffectCollector {
  constructor(
    private readonly project: Project,
    private readonly code: readonly ts.Node[],
    private readonly isBuilding: boolean,
    private readonly isLeftOut?: (node: ts.Node) => boolean,
  ) {}

  collect(parts = this.code): Effects {
    let effects = none;
    for (const part of parts) {
      walk(part, (node) => {
        if (ts.isFunctionLike(node) || ts.isTypeNode(node) || this.isLeftOut?.(node)) return false;
        if (isScopeLookup(node)) effects |= this.variable(node);
        else if ((effects & anything) !== anything) effects |= this.operation(node);
        return true;
      });
    }
    return effects;
  }

  private variable(name: ts.Node): Effects {
    const { project } = this;
    const declaration = symbolAt(project, name)?.valueDeclaration;
    if (declaration && this.declares(declaration)) return none;
    if (isWritten(name)) return writes | writesLocal;
    if (isConstant(project, name)) return none;
    const owner = declaration && enclosingFunction(declaration);
    const isLocal =
      owner && assignmentsTo(project, declaration).every((write) => enclosingFunction(write) === owner);
    return isLocal ? readsLocal : reads;
  }

  private operation(node: ts.Node): Effects {
    if (ts.isThrowStatement(node)) return throws;
    if (ts.isCallOrNewExpression(node)) return this.call(node);
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return this.access(node);
    if (ts.isSpreadElement(node) || (ts.isForOfStatement(node) && !node.awaitModifier))
      return this.iteration(node.expression);
    if (ts.isArrayBindingPattern(node)) return this.iteration(node);
    if (ts.isSpreadAssignment(node) || ts.isForInStatement(node)) return this.inspection(node.expression);
    if (ts.isObjectBindingPattern(node)) {
      const isWhole = node.elements.some(({ dotDotDotToken }) => dotDotDotToken);
      return this.inspection(
        node,
        isWhole ? undefined : node.elements.map((part) => (part.propertyName ?? part.name).getText()),
      );
    }
    if (ts.isTemplateSpan(node)) return this.conversion(node.expression);
    if (ts.isPrefixUnaryExpression(node) && node.operator !== ts.SyntaxKind.ExclamationToken)
      return this.conversion(node.operand);
    if (ts.isBinaryExpression(node)) {
      const operator = node.operatorToken.getText();
      if (operator === "in") return reads;
      return /^([-+*/%]=?|[<>]=?)$/.test(operator)
        ? this.conversion(node.left) | this.conversion(node.right)
        : none;
    }
    const isOpaque =
      isAwaiting(node) ||
      (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0) ||
      ts.isYieldExpression(node) ||
      ts.isTaggedTemplateExpression(node) ||
      ts.isClassLike(node) ||
      ts.isDecorator(node);
    return isOpaque ? anything : none;
  }

  private access(node: ts.AccessExpression): Effects {
    const { expression } = node;
    const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
    const name =
      ts.isPropertyAccessExpression(node) || ts.isStringLiteralLike(key) ? (key as NameNode).text : undefined;
    // The type of an element, or one that is only asserted, does not show that the value is there.
    const isUnproved =
      unwrap(expression) !== skipParentheses(expression) || ts.isElementAccessExpression(unwrap(expression));
    const mayBeAbsent = isUnproved && !node.questionDotToken && !isThis(unwrap(expression));
    const failure = mayBeAbsent || this.mayLack(expression, key) ? throws : none;
    const accessors = this.accessors(expression, name === undefined ? undefined : [name], isWritten(node));
    if (this.isUnshared(expression)) return failure | accessors;
    if (isWritten(node)) return failure | accessors | writes;
    return failure | accessors | (name !== undefined && isConstant(this.project, node) ? none : reads);
  }

  /** Reaching for a `#private` member throws on a proxy or a copy of the object. */
  private mayLack(holder: ts.Expression, key: ts.Node): boolean {
    if (!ts.isPrivateIdentifier(key) || this.isUnshared(holder)) return false;
    const member = declarationAt(this.project, key);
    return (
      !!member &&
      !isStatic(member) &&
      ts.isClassLike(member.parent) &&
      mayLackPrivateMembers(this.project, member.parent)
    );
  }

  /** Of the accessors behind some properties of a value, or all. */
  private accessors(holder: ts.Node, names: readonly string[] | undefined, isWrite: boolean): Effects {
    const { project } = this;
    if (isPrimitive(project, holder)) return none;
    const type = project.checker.getTypeAtLocation(holder).getNonNullableType();
    const isArray = project.checker.isArrayLikeType(type) && !(type.flags & ts.TypeFlags.Any);
    return sum(names ?? (isArray ? [] : type.getProperties().map(({ name }) => name)), (name) => {
      const accessors = possibleAccessors(project, type, name)?.filter(
        (code) => isWrite || ts.isGetAccessor(code),
      );
      return this.enter(accessors, holder);
    });
  }

  private inspection(value: ts.Node, names?: readonly string[]): Effects {
    return (this.isUnshared(value) ? none : reads) | this.accessors(value, names, false);
  }

  private iteration(iterable: ts.Node): Effects {
    const { project } = this;
    const { checker } = project;
    const isCollection = (type: ts.Type): boolean =>
      !(type.flags & ts.TypeFlags.Any) &&
      (checker.isArrayLikeType(type) ||
        /^((Readonly)?(Map|Set)|\w+\d+Array|RegExp\w+Array)$/.test(type.symbol?.name ?? ""));
    const isView =
      ts.isCallExpression(iterable) &&
      /^(keys|values|entries|matchAll)$/.test(calledName(iterable)) &&
      isKnownBuiltIn(project, iterable.expression);
    const type = checker.getTypeAtLocation(iterable).getNonNullableType();
    const isPlain =
      isView || isPrimitive(project, iterable) || alternativesOf(checker, type).every(isCollection);
    return isPlain ? (this.isUnshared(iterable) ? none : reads) : anything;
  }

  /** Of turning an object into a primitive or into JSON, which calls its methods. */
  private conversion(value: ts.Expression, isJson = false): Effects {
    const { project } = this;
    if (isPrimitive(project, value)) return none;
    const type = project.checker.getTypeAtLocation(value).getNonNullableType();
    const isUntyped = type.flags & ts.TypeFlags.Any;
    return (
      (isUntyped || this.isUnshared(value) ? none : reads) |
      this.enter(possibleConverters(project, type, isJson), value)
    );
  }

  private call(node: ts.CallExpression | ts.NewExpression): Effects {
    const { project } = this;
    const callee = unwrap(node.expression);
    const text = callee.getText();
    if (callee.kind === ts.SyntaxKind.SuperKeyword) {
      const owner = ts.findAncestor(node, ts.isClassLike);
      const base = owner && extendsOf(owner);
      return base ? constructionEffects(project, base.expression) : anything;
    }
    if (text.startsWith("console."))
      return outputs | sum(node.arguments ?? [], (value) => (this.isUnshared(value) ? none : reads));
    if (text === "Error.captureStackTrace") return none;
    if (/^(Date|performance)\.now$/.test(text) || (text === "Date" && !node.arguments?.length))
      return readsClock;
    if (/^(Math\.random|crypto\.randomUUID)$/.test(text)) return outputs;
    if (isKnownBuiltIn(project, callee)) return this.builtInCall(node, callee);
    return ts.isNewExpression(node) ? constructionEffects(project, callee) : this.invocation(callee);
  }

  private invocation(callee: ts.Expression): Effects {
    if (isFunctionNode(callee)) return this.collect(partsOf(callee));
    const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
    return this.enter(possibleCallees(this.project, callee), receiver);
  }

  private builtInCall(node: ts.CallExpression | ts.NewExpression, callee: ts.Expression): Effects {
    const { project } = this;
    const name = calledName(node);
    if (name === "bind") return none;
    if (dispatchers.test(name) || /^(then|catch|finally)$/.test(name)) return anything;
    const passed: readonly ts.Expression[] = node.arguments ?? [];
    const holder = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
    const receiver = holder && !(ts.isIdentifier(holder) && isBuiltIn(project, holder)) ? holder : undefined;
    const [subject] = receiver ? [receiver] : passed;
    const isStateless = subject && /^\/.*\/[imsu]*$/.test(subject.getText());
    const changes = mutators.test(name) && subject && !isStateless && !this.isUnshared(subject);
    const mayFail =
      (throwers.test(name) && !(name === "parse" && holder?.getText() === "Date")) ||
      (rangeCheckers.test(name) && !passed.every(ts.isNumericLiteral)) ||
      (name.startsWith("reduce") && passed.length < 2);
    const onlyStores =
      /^(push|unshift|add|set|has|get|includes|indexOf|is|isArray|resolve|\w*Error|Proxy|Weak\w+)$/.test(
        name,
      );
    const ofArgument = (argument: ts.Expression, index: number): Effects => {
      if (ts.isSpreadElement(argument)) return none;
      if (project.checker.getTypeAtLocation(argument).getCallSignatures().length > 0)
        return onlyStores || isKnownBuiltIn(project, argument) ? none : this.invocation(unwrap(argument));
      if (index === 0 && iterators.test(name) && !ts.isObjectLiteralExpression(argument))
        return this.iteration(argument);
      return onlyStores ? none : this.inspection(argument) | this.conversion(argument, name === "stringify");
    };
    const ofReceiver = receiver && !this.isUnshared(receiver) ? reads : none;
    return (changes ? writes : none) | (mayFail ? throws : none) | ofReceiver | sum(passed, ofArgument);
  }

  private enter(callees: readonly FunctionNode[] | undefined, receiver: ts.Node | undefined): Effects {
    const { project } = this;
    const isBuilding = this.isBuilding && !!receiver && isThis(receiver);
    const ofCallee = (callee: FunctionNode): Effects =>
      summarised(project, `call effects ${isBuilding}`, callee, () =>
        new EffectCollector(project, partsOf(callee), isBuilding).collect(),
      );
    return callees ? sum(callees, ofCallee) : anything;
  }

  /** Whether nobody else can see or change the value: a primitive, a fresh object, or the one being built. */
  private isUnshared(value: ts.Node): boolean {
    const { project } = this;
    if (!ts.isExpression(value)) return false;
    const node = unwrap(value);
    if (isThis(node)) return this.isBuilding;
    if (isFreshObject(node) || isPrimitive(project, node)) return true;
    if (ts.isCallExpression(node))
      return copiers.test(calledName(node)) && isKnownBuiltIn(project, node.expression);
    const declaration = symbolAt(project, node)?.valueDeclaration;
    const { initializer } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
    if (!declaration || !initializer || ts.isParameter(declaration) || !isFreshObject(unwrap(initializer)))
      return false;
    if (ts.isPropertyAccessExpression(node)) return this.isBuilding && isThis(node.expression);
    return ts.isVariableDeclaration(declaration) && this.declares(declaration) && isConstant(project, node);
  }

  private declares(declaration: ts.Node): boolean {
    return this.code.some((part) => contains(part, declaration));
  }
}

function sum<T>(items: readonly T[], effectsOfItem: (item: T, index: number) => Effects): Effects {
  return items.reduce((effects, item, index) => effects | effectsOfItem(item, index), none);
}
