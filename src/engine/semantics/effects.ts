import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { hasModifier, isAssignment, isConst, isWritten, someDescendant, unwrap, walk } from "../syntax/nodes";
import { declarationAt, symbolAt } from "./symbols";

const pureConstructors =
  /^(Map|Set|WeakMap|WeakSet|Array|Object|RegExp|\w*Error|\w+\d+Array|AbortController|Text(En|De)coder)$/;
const readingCalls =
  /^(String|Number|Boolean|Math|Array|ReadonlyArray|Map|ReadonlyMap|Set|ReadonlySet|(String|Number|Boolean|Array|Object)Constructor)\.(?!push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|random|assign|define|freeze|seal|prevent)/;

/** Whether evaluating the expression changes nothing, so that it may be dropped or repeated. It may read state. */
export function hasNoEffects(project: Project, expression: ts.Node): boolean {
  let isPure = true;
  walk(expression, (node) => {
    if (ts.isFunctionLike(node) || ts.isTypeNode(node) || !isPure) return false;
    if (ts.isCallExpression(node)) isPure = isReadingCall(project, node);
    else if (ts.isNewExpression(node))
      isPure = isBuiltIn(project, node.expression) && pureConstructors.test(node.expression.getText());
    else if (ts.isPropertyAccessExpression(node) && isPure)
      isPure = !isWritten(node) && hasPureGetter(project, node);
    else isPure = !isEffect(node);
    return isPure;
  });
  return isPure;
}

/** Whether the expression also gives the same whenever it is evaluated, so that it may be moved in time. */
export function isInvariant(project: Project, expression: ts.Node): boolean {
  let readsState = false;
  walk(expression, (node) => {
    if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
    const { parent } = node;
    const isKey =
      (ts.isPropertyAssignment(parent) || ts.isPropertyAccessExpression(parent)) && parent.name === node;
    if (ts.isPropertyAccessExpression(node) || (ts.isIdentifier(node) && !isKey))
      readsState ||= !isConstant(project, node);
    else
      readsState ||=
        ts.isCallExpression(node) ||
        ts.isElementAccessExpression(node) ||
        ts.isSpreadElement(node) ||
        ts.isSpreadAssignment(node);
    return !readsState;
  });
  return !readsState && hasNoEffects(project, expression);
}

/** Whether a name or a property always holds the same value. */
export function isConstant(project: Project, node: ts.Node): boolean {
  const symbol = symbolAt(project, node);
  if (!symbol) return false;
  const { Class, Function, Enum, EnumMember, ValueModule, Method } = ts.SymbolFlags;
  const declaration = symbol.valueDeclaration;
  if (!declaration) return symbol.name === "undefined" || symbol.name === "globalThis";
  if (symbol.flags & (Class | Function | Enum | EnumMember | ValueModule | Method)) return true;
  if (ts.isPropertyAssignment(declaration)) {
    return (
      ts.findAncestor(
        declaration,
        (above) => ts.isAsExpression(above) && above.type.getText() === "const",
      ) !== undefined
    );
  }
  if (ts.isPropertyAccessExpression(node)) {
    return isConst(declaration) || hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
  }
  if (isConst(declaration) || project.isLibrary(declaration.getSourceFile())) return true;
  const isAssigned = (name: ts.Node): boolean =>
    ts.isIdentifier(name) &&
    name.text === symbol.name &&
    isWritten(name) &&
    symbolAt(project, name) === symbol;
  return !someDescendant(declaration.getSourceFile(), isAssigned);
}

export function isBuiltIn(project: Project, node: ts.Node): boolean {
  const file = declarationAt(project, node)?.getSourceFile();
  return file !== undefined && project.program.isSourceFileDefaultLibrary(file);
}

function isEffect(node: ts.Node): boolean {
  return (
    isAssignment(node) ||
    (ts.isExpression(node) && isWritten(node)) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isClassExpression(node)
  );
}

function isReadingCall(project: Project, call: ts.CallExpression): boolean {
  const callee = unwrap(call.expression);
  if (!isBuiltIn(project, callee)) return false;
  const takesCallback = call.arguments.some(
    (argument) => project.checker.getTypeAtLocation(argument).getCallSignatures().length > 0,
  );
  if (takesCallback) return false;
  if (ts.isIdentifier(callee))
    return /^(String|Number|Boolean|Symbol|parseInt|parseFloat|isNaN|isFinite)$/.test(callee.text);
  const symbol = symbolAt(project, callee);
  const owner = symbol?.valueDeclaration?.parent;
  return (
    owner !== undefined &&
    ts.isInterfaceDeclaration(owner) &&
    readingCalls.test(`${owner.name.text}.${symbol?.name}`)
  );
}

/** True for a plain property, and for a getter that only returns what has no effects. */
function hasPureGetter(project: Project, access: ts.PropertyAccessExpression): boolean {
  const getter = symbolAt(project, access)?.declarations?.find(ts.isGetAccessorDeclaration);
  if (!getter?.body) return true;
  const verdicts = project.remember("pure getters", () => new Map<ts.Node, boolean>());
  if (!verdicts.has(getter)) {
    verdicts.set(getter, false);
    const [only, another] = getter.body.statements;
    verdicts.set(getter, !!only && !another && ts.isReturnStatement(only) && hasNoEffects(project, only));
  }
  return verdicts.get(getter) === true;
}
