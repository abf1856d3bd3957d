// A decorator has the interface's members, but not the class or the own properties of what it wraps.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { callsOf } from "../../engine/semantics/callees";
import { instanceTypeOf } from "../../engine/semantics/hierarchy";
import { membersOf } from "../../engine/semantics/members";
import { describeObservation, type Observation, observersOf } from "../../engine/semantics/observers";
import { publishingEntryOf } from "../../engine/semantics/publication";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { declaredName, symbolAt, symbolOf } from "../../engine/semantics/symbols";
import { needForOwnType } from "../../engine/semantics/type-flow";
import { flowOf, readsOf } from "../../engine/semantics/value-flow";
import { contains, type FunctionNode, refuse } from "../../engine/syntax/nodes";
import { type Decorated, requiredBaseOf } from "./base";
import { factoryName, productOf } from "./factory";
import { holderOf } from "./sharing";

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
  const flow = flowOf(project, calls).filter(
    ({ node, path }) => path.length === 0 && !contains(factory, node),
  );
  const cast = flow
    .map(({ node }) => node.parent)
    .find((node) => ts.isAssertionExpression(node) && !isSatisfiedBy(project, node, target));
  if (cast)
    refuse(
      cast,
      `This casts a \`${target.name.text}\` to \`${(cast as ts.AssertionExpression).type.getText()}\`, which would behave differently once ${subject} is wrapped.`,
    );
  const isMember = (key: string | undefined): boolean =>
    membersOf(project, target).some((member) => member.key === key && !member.isOptional);
  const observer = observersOf(project, calls).find(
    ({ kind, key, node }) =>
      kind !== "identity" &&
      // A framework's proxy is deep, and so follows the decorator to what it wraps.
      (kind !== "proxy" || ts.isNewExpression(node)) &&
      !isMember(key) &&
      !isDeclaredWrite(project, node, kind) &&
      !contains(factory, node),
  );
  if (observer)
    refuse(
      observer.node,
      `This ${describeObservation(observer)} a \`${target.name.text}\`, which would behave differently once ${subject} is wrapped.`,
    );
}

/** Refuses if an object that the factory returns is also reached in another way and compared: its decorator is another object. */
export function requireUncompared(project: Project, factory: FunctionNode, value: ts.Expression): void {
  const holder = holderOf(project, value);
  const reads = holder
    ? readsOf(project, holder).filter((read) => ts.isExpression(read) && !contains(factory, read))
    : [];
  const comparison = observersOf(project, reads).find(({ kind }) => kind === "identity");
  if (comparison)
    refuse(
      comparison.node,
      `This compares \`${declaredName(holder ?? value)}\`, which \`${factoryName(factory)}\` would no longer return itself.`,
    );
}

function isSatisfiedBy(project: Project, cast: ts.AssertionExpression, target: Decorated): boolean {
  const { checker } = project;
  const type = checker.getTypeAtLocation(cast).getNonNullableType();
  return (
    isInterface(project, type, target) ||
    (!(type.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(instanceTypeOf(project, target), type))
  );
}

/** A decorator forwards a write to a member of the interface. */
function isDeclaredWrite(project: Project, node: ts.Node, kind: Observation): boolean {
  return kind === "mutation" && ts.isPropertyAccessExpression(node) && symbolAt(project, node) !== undefined;
}

export function isInterface(project: Project, type: ts.Type | undefined, target: Decorated): boolean {
  const symbol = symbolOf(project, target);
  return type?.aliasSymbol === symbol || type?.getSymbol() === symbol;
}
