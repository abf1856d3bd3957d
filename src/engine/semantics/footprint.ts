import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isScopeLookup } from "../syntax/identifiers";
import {
  contains,
  hasDecorators,
  isConst,
  isFunctionNode,
  isStatic,
  isWritten,
  thisOwnerOf,
  unwrap,
  walk,
} from "../syntax/nodes";
import { isConstant } from "./effects";
import { type ClassNode, extendsOf } from "./hierarchy";
import { declarationAt, symbolAt } from "./symbols";

/** What running some code does that other code can notice, as a set of bits. An object under construction is nobody's business yet. */
export type Effects = number;

const none = 0;
const reads = 1;
const writes = 2;
/** It prints or throws. */
const shows = 4;
const anything = reads | writes | shows;

const quietLibraryClasses = /^(EventEmitter|EventTarget|AbortController|Text(En|De)coder|URLSearchParams)$/;
const mutators =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set\w*|add|delete\w*|clear|assign|define\w+|freeze|seal|preventExtensions|exec|test)$/;

/** Follows calls and constructions into the project's code. `isLeftOut` names parts that will not run. */
export function effectsOf(
  project: Project,
  code: readonly ts.Node[],
  isLeftOut: (node: ts.Node) => boolean = () => false,
): Effects {
  const owner = code[0] && thisOwnerOf(code[0]);
  const isBuilding =
    !!owner && (ts.isConstructorDeclaration(owner) || (ts.isPropertyDeclaration(owner) && !isStatic(owner)));
  return new Tracer(project, code, isBuilding, isLeftOut).trace();
}

/** Of a constructor's call, without its arguments. */
export function constructionEffects(project: Project, callee: ts.Expression): Effects {
  const declaration = declarationAt(project, callee);
  if (!declaration) return anything;
  if (isLanguageFeature(project, declaration) || quietLibraryClasses.test(callee.getText())) return none;
  return ts.isClassLike(declaration) && !declaration.getSourceFile().isDeclarationFile
    ? classFootprint(project, declaration)
    : anything;
}

/** Whether two pieces of code may swap places. */
export function commute(a: Effects, b: Effects): boolean {
  return a === none || b === none || !((a | b) & writes || a & b & shows);
}

/** Whether the code may be dropped. */
export function isDroppable(effects: Effects): boolean {
  return (effects & ~reads) === none;
}

/** Whether it makes no difference when the code runs. */
export function isMovableInTime(effects: Effects): boolean {
  return effects === none;
}

function classFootprint(project: Project, node: ClassNode): Effects {
  return once(project, "class footprint", node, () => {
    if (hasDecorators(node)) return anything;
    const parts = node.members.flatMap((member): readonly ts.Node[] => {
      if (ts.isConstructorDeclaration(member)) return member.body ? [...member.parameters, member.body] : [];
      return ts.isPropertyDeclaration(member) && !isStatic(member) ? [member] : [];
    });
    const base = extendsOf(node);
    return (
      new Tracer(project, parts, true).trace() | (base ? constructionEffects(project, base.expression) : none)
    );
  });
}

/** Recursion is taken to do anything, which at worst leaves code where it is. */
function once(project: Project, topic: string, node: ts.Node, compute: () => Effects): Effects {
  const known = project.remember(topic, () => new Map<ts.Node, Effects>());
  if (!known.has(node)) {
    known.set(node, anything);
    known.set(node, compute());
  }
  return known.get(node) ?? anything;
}

function isLanguageFeature({ program }: Project, declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  return program.isSourceFileDefaultLibrary(file) && file.fileName.includes("/lib.es");
}

class Tracer {
  constructor(
    private readonly project: Project,
    private readonly code: readonly ts.Node[],
    private readonly isBuilding: boolean,
    private readonly isLeftOut: (node: ts.Node) => boolean = () => false,
  ) {}

  trace(parts = this.code): Effects {
    let effects = none;
    for (const part of parts) {
      walk(part, (node) => {
        if (effects === anything || ts.isFunctionLike(node) || ts.isTypeNode(node) || this.isLeftOut(node))
          return false;
        effects |= this.step(node);
        return true;
      });
    }
    return effects;
  }

  private step(node: ts.Node): Effects {
    if (ts.isThrowStatement(node)) return shows;
    if (ts.isNewExpression(node))
      return constructionEffects(this.project, node.expression) | this.callbacks(node, false);
    if (ts.isCallExpression(node)) return this.call(node);
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return this.access(node);
    if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node) || ts.isForOfStatement(node))
      return this.isOwn(node.expression) ? none : reads;
    if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) return reads;
    if (isScopeLookup(node)) {
      const declaration = symbolAt(this.project, node)?.valueDeclaration;
      if (declaration && this.holds(declaration)) return none;
      return isWritten(node) ? writes : isConstant(this.project, node) ? none : reads;
    }
    const isOpaque =
      ts.isAwaitExpression(node) ||
      ts.isYieldExpression(node) ||
      ts.isTaggedTemplateExpression(node) ||
      ts.isClassLike(node) ||
      ts.isDecorator(node);
    return isOpaque ? anything : none;
  }

  private access(node: ts.AccessExpression): Effects {
    const accessors = symbolAt(this.project, node)?.declarations?.filter(ts.isAccessor) ?? [];
    const run = accessors.filter((own) => own.body && (isWritten(node) || ts.isGetAccessor(own)));
    if (run.length > 0) return run.reduce((sum, own) => sum | this.enter(own, node.expression), none);
    if (this.isOwn(node.expression)) return none;
    if (isWritten(node)) return writes;
    return ts.isPropertyAccessExpression(node) && isConstant(this.project, node) ? none : reads;
  }

  private call(node: ts.CallExpression): Effects {
    const callee = unwrap(node.expression);
    if (callee.kind === ts.SyntaxKind.SuperKeyword) {
      const owner = ts.findAncestor(node, ts.isClassLike);
      const base = owner && extendsOf(owner);
      return base ? constructionEffects(this.project, base.expression) : anything;
    }
    if (isFunctionNode(callee)) return this.trace([callee.body ?? callee]);
    if (callee.getText().startsWith("console.")) return shows | reads;
    if (callee.getText() === "Error.captureStackTrace") return none;
    const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
    const declaration = declarationAt(this.project, callee);
    if (!declaration) return anything;
    if (isLanguageFeature(this.project, declaration)) return this.builtIn(node, receiver);
    const candidates = symbolAt(this.project, callee)?.declarations ?? [];
    const value = isConst(declaration) ? (declaration as ts.VariableDeclaration).initializer : undefined;
    const body = [...candidates, ...(value ? [value] : [])].find(isFunctionNode);
    return body && !hasDecorators(body) ? this.enter(body, receiver) : anything;
  }

  private builtIn(node: ts.CallExpression, receiver: ts.Expression | undefined): Effects {
    const name = receiver ? (receiver.parent as ts.PropertyAccessExpression).name.text : "";
    if (name === "bind") return none;
    if (/^(call|apply|construct|next|then|catch|finally)$/.test(name)) return anything;
    const isHelper =
      !receiver || /^(Object|Reflect|Array|JSON|Math|Date|Number|String)$/.test(receiver.getText());
    const subjects = isHelper ? node.arguments : [receiver];
    const isMutating = mutators.test(name) && !(receiver && /^\/.*\/[imsu]*$/.test(receiver.getText()));
    const touched = isMutating ? subjects.slice(0, 1) : subjects;
    const own = touched.every((subject) => this.isOwn(subject)) ? none : isMutating ? writes : reads;
    return own | this.callbacks(node, true);
  }

  /** What the language's own functions are handed, they call at once. Of its classes only `Promise` does. */
  private callbacks(node: ts.CallExpression | ts.NewExpression, isCall: boolean): Effects {
    if (!isCall && node.expression.getText() !== "Promise") return none;
    return (node.arguments ?? []).reduce((sum, argument) => {
      if (isFunctionNode(argument)) return sum | this.trace([argument.body ?? argument]);
      const isCallable = this.project.checker.getTypeAtLocation(argument).getCallSignatures().length > 0;
      return isCallable && !/^(Number|String|Boolean)$/.test(argument.getText()) ? anything : sum;
    }, none);
  }

  private enter(callee: ts.FunctionLikeDeclaration, receiver: ts.Expression | undefined): Effects {
    const isBuilding = this.isBuilding && receiver?.kind === ts.SyntaxKind.ThisKeyword;
    const parts = [...callee.parameters, callee.body ?? callee];
    return once(this.project, `call footprint ${isBuilding}`, callee, () =>
      new Tracer(this.project, parts, isBuilding).trace(),
    );
  }

  /** Whether nobody else can see or change the value: a primitive, a fresh object, or the one being built. */
  private isOwn(expression: ts.Expression): boolean {
    const node = unwrap(expression);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.isBuilding;
    if (isFresh(node)) return true;
    const { StringLike, NumberLike, BooleanLike, BigIntLike, Undefined, Null } = ts.TypeFlags;
    const type = this.project.checker.getTypeAtLocation(node);
    const primitive = StringLike | NumberLike | BooleanLike | BigIntLike | Undefined | Null;
    if ((type.isUnion() ? type.types : [type]).every(({ flags }) => flags & primitive)) return true;
    const declaration = symbolAt(this.project, node)?.valueDeclaration;
    const { initializer } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
    if (!declaration || !initializer || ts.isParameter(declaration) || !isFresh(unwrap(initializer)))
      return false;
    return ts.isPropertyAccessExpression(node)
      ? this.isBuilding && node.expression.kind === ts.SyntaxKind.ThisKeyword
      : this.holds(declaration);
  }

  private holds(declaration: ts.Node): boolean {
    return this.code.some((part) => contains(part, declaration));
  }
}

function isFresh(node: ts.Node): boolean {
  return (
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isRegularExpressionLiteral(node) ||
    ts.isNewExpression(node)
  );
}
