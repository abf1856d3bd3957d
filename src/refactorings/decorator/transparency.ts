// A decorator has the interface's members, but not the class or the own properties of what it wraps.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { callsOf } from "../../engine/semantics/callees";
import { instanceTypeOf } from "../../engine/semantics/hierarchy";
import { membersOf } from "../../engine/semantics/members";
import { publishingEntryOf } from "../../engine/semantics/publication";
import { qualified, referencesTo, referencesToMember } from "../../engine/semantics/references";
import { declarationAt, declaredName, symbolOf } from "../../engine/semantics/symbols";
import { needForOwnType } from "../../engine/semantics/type-flow";
import {
  contains,
  type FunctionNode,
  isAssignment,
  parenthesized,
  refuse,
  unwrap,
  walk,
} from "../../engine/syntax/nodes";
import { requiredBaseOf } from "./base";
import { factoryName, productOf } from "./factory";
import type { Decorated } from "./target";

const readsOwnProperties =
  /^(JSON\.stringify|structuredClone|Object\.(keys|values|entries|assign|getOwnPropertyNames|getPrototypeOf))$/;

/** Refuses if some client would notice that it has a decorator in place of what the factory made. */
export function requireTransparency(project: Project, target: Decorated, factory: FunctionNode): void {
  const base = requiredBaseOf(project, target);
  if (base)
    refuse(
      factory,
      `A decorator cannot forward the private members of \`${declaredName(base)}\`, which that class may read from what \`${factoryName(factory)}\` returns.`,
    );
  const calls = callsOf(project, factory);
  const product = productOf(project, factory);
  const subject = `what \`${factoryName(factory)}\` returns`;
  for (const call of isInterface(project, product, target) ? [] : calls) {
    const isPromise = project.checker.getTypeAtLocation(call).getProperty("then") !== undefined;
    const value = isPromise ? ts.findAncestor(call, ts.isAwaitExpression) : call;
    const need = value && needForOwnType(project, value, instanceTypeOf(project, target));
    if (need) refuse(call, `A client needs more than \`${target.name.text}\` of ${subject}. ${need}`);
  }
  if (!isInterface(project, product, target) && publishingEntryOf(project, factory)) {
    refuse(
      factory,
      `The package publishes \`${factoryName(factory)}\`, whose users may need more than \`${target.name.text}\`.`,
    );
  }

  const [narrowing] = membersOf(project, target)
    .flatMap(({ declarations }) => declarations)
    .filter((member) => /^(asserts )?this is /.test((member as ts.MethodSignature).type?.getText() ?? ""))
    .flatMap((member) => referencesToMember(project, member).filter((name) => qualified(name) !== name));
  if (narrowing)
    refuse(
      narrowing,
      `This narrows a \`${target.name.text}\` to a type whose further members a decorator would lack.`,
    );
  const files = new Set([...calls, ...referencesTo(project, target)].map((node) => node.getSourceFile()));
  for (const file of files) {
    walk(file, (node) => {
      const peek =
        ts.isExpression(node) && !contains(factory, node) ? peekAt(project, node, target) : undefined;
      const type = peek ? project.checker.getTypeAtLocation(node).getNonNullableType() : undefined;
      if (type && (type === product || isInterface(project, type, target))) {
        refuse(node, `This ${peek}, which would behave differently once ${subject} is wrapped.`);
      }
    });
  }
}

/** Refuses if a shared object that the factory returns is compared elsewhere: its decorator is another object. */
export function requireUncompared(project: Project, factory: FunctionNode, value: ts.Expression): void {
  const inner = unwrap(value);
  const holder = declarationAt(project, isAssignment(inner) ? inner.left : inner);
  if (!holder || !(ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder))) return;
  for (const use of (ts.isPropertyDeclaration(holder) ? referencesToMember : referencesTo)(
    project,
    holder,
  ).map(qualified)) {
    const { parent } = use;
    if (
      !ts.isBinaryExpression(parent) ||
      !/^[!=]==?$/.test(parent.operatorToken.getText()) ||
      contains(factory, use)
    )
      continue;
    if (![parent.left, parent.right].some((side) => /^(null|undefined)$/.test(side.getText()))) {
      refuse(
        use,
        `This compares \`${use.getText()}\`, which \`${factoryName(factory)}\` would no longer return itself.`,
      );
    }
  }
}

export function isInterface(project: Project, type: ts.Type | undefined, target: Decorated): boolean {
  const symbol = symbolOf(project, target);
  return type?.aliasSymbol === symbol || type?.getSymbol() === symbol;
}

/** How the use of a value looks behind its interface, to go on "This …". */
function peekAt(project: Project, value: ts.Expression, target: Decorated): string | undefined {
  const node = parenthesized(value);
  const { parent } = node;
  const name = `\`${target.name.text}\``;
  if (
    ts.isBinaryExpression(parent) &&
    parent.left === node &&
    parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword
  ) {
    return `tests the class of a ${name}`;
  }
  if (
    ts.isBinaryExpression(parent) &&
    parent.right === node &&
    parent.operatorToken.kind === ts.SyntaxKind.InKeyword
  ) {
    return `tests a ${name} with \`in\``;
  }
  if (ts.isAssertionExpression(parent) && parent.expression === node) {
    const type = project.checker.getTypeAtLocation(parent).getNonNullableType();
    return isInterface(project, type, target) ? undefined : `casts a ${name} to \`${parent.type.getText()}\``;
  }
  const isCopied =
    ts.isSpreadAssignment(parent) ||
    (ts.isForInStatement(parent) && parent.expression === node) ||
    (ts.isCallExpression(parent) &&
      parent.expression !== node &&
      readsOwnProperties.test(parent.expression.getText()));
  return isCopied ? `reads the own properties of a ${name}` : undefined;
}
