// Code that can tell more about an object than its members say.
import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { contains, descendants, isAssignment, isWritten, nameText, wrapped } from "../syntax/nodes";
import { calledName, isBuiltIn } from "./built-ins";
import { functionAt, mentionsOfFunction } from "./callees";
import { usesOf } from "./class-uses";
import { isPrimitive } from "./constants";
import { type ClassNode, type Side, lineageOf } from "./hierarchy";
import { qualified, referencesTo } from "./references";
import { symbolAt } from "./symbols";
import { flowOf, instanceSourcesOf, isOnlyTested, type Occurrence } from "./value-flow";

/**
 * - `class`, `identity`: it tests the object's class, or tells the object from another.
 * - `keys`: it lists, copies or prints the own properties. `json`: only those that JSON keeps.
 * - `presence`: it asks for one property by name.
 * - `mutation`: it sets a property.
 * - `copy`, `proxy`: it makes another object on which the methods run, and which has no `#private` fields.
 */
export type Observation = "class" | "identity" | "keys" | "json" | "presence" | "mutation" | "copy" | "proxy";

export interface Observer {
  readonly kind: Observation;
  readonly node: ts.Node;
  /** The property, for `presence`. */
  readonly key?: string;
}

const descriptions: Record<Observation, string> = {
  class: "tests the class of",
  identity: "depends on the identity of",
  keys: "reads the own properties of",
  json: "makes JSON of the own properties of",
  presence: "asks for a property of",
  mutation: "sets a property of",
  copy: "makes a copy, without the constructor, of",
  proxy: "makes a proxy of",
};

/** Calls that look at an argument, and whether they also look at all that it holds. */
const inspectors: readonly (readonly [callee: RegExp, kind: Observation, isDeep: boolean])[] = [
  [/^JSON\.stringify$/, "json", true],
  [/^(structuredClone|console\.\w+|(util\.)?inspect)$|(^|\.)deep(Strict)?Equal$/, "keys", true],
  [
    /^(Object|Reflect)\.(keys|values|entries|assign|ownKeys|getOwnProperty(Names|Descriptors))$/,
    "keys",
    false,
  ],
  [/^Object\.create$/, "copy", false],
  [/(^|\.)(clone|cloneDeep|produce)$/, "copy", true],
  [/^(Object|Reflect)\.getPrototypeOf$/, "class", false],
  [/^Proxy$/, "proxy", false],
  [/^(reactive|ref|observable)$/, "proxy", true],
  [/^Object\.is$/, "identity", false],
];

export function observersOf(project: Project, sources: readonly ts.Node[]): Observer[] {
  return observersAlong(project, flowOf(project, sources));
}

function observersAlong(project: Project, flow: readonly Occurrence[]): Observer[] {
  return flow.flatMap((occurrence) => {
    const kind = observationAt(project, occurrence);
    if (!kind) return [];
    const key = kind === "presence" ? keyAskedOf(project, occurrence) : undefined;
    return {
      kind,
      node: occurrence.node.parent,
      key: key && ts.isStringLiteralLike(key) ? key.text : undefined,
    };
  });
}

export function instanceObserversOf(project: Project, node: ClassNode): readonly Observer[] {
  return project.rememberFor("instance observers", node, () => {
    const classes = [
      ...referencesTo(project, node).map(qualified),
      ...flowOf(project, usesOf(project, node).asValue).map((use) => use.node),
    ];
    const bare = classes.flatMap(({ parent: prototype }): Observer[] => {
      const { parent } = prototype;
      const isCopy =
        nameText(prototype) === "prototype" &&
        ts.isCallExpression(parent) &&
        /^(create|setPrototypeOf)$/.test(calledName(parent));
      return isCopy && parent.arguments[0]?.getText() !== "this" ? [{ kind: "copy", node: parent }] : [];
    });
    return [...bare, ...observersAlong(project, flowOfSide(project, node, "instance"))];
  });
}

/** Code that looks for a member which the class does not have, and would notice a new one of that name. */
export function probeFor(project: Project, node: ClassNode, name: string, side: Side): ts.Node | undefined {
  const isQuoted = (text: string): boolean => text.includes(`"${name}"`) || text.includes(`'${name}'`);
  const isAsked = (text: string): boolean =>
    isQuoted(text) ||
    [`${name}?`, `).${name}`, `.${name})`, `.${name} `].some((spelling) => text.includes(spelling));
  if (![...project.paths].some((path) => isAsked(project.textOf(path)))) return undefined;
  const literals = (): ts.Node[] =>
    project
      .filesWhere(isQuoted)
      .flatMap((file) => descendants(file, ts.isStringLiteralLike))
      .filter(({ text }) => text === name);
  const spells = (key: ts.Node): boolean =>
    ts.isLiteralExpression(key) || ts.isPropertyAccessExpression(key.parent)
      ? (key as ts.LiteralExpression | ts.MemberName).text === name
      : project
          .rememberFor("flow of a key", name, () => flowOf(project, literals()))
          .some((use) => use.node === key && use.path.length === 0);
  return flowOfSide(project, node, side)
    .map((occurrence) => keyAskedOf(project, occurrence, name))
    .find((key) => key && spells(key))?.parent;
}

/** Where a class's instances go, or the class itself. */
export function flowOfSide(project: Project, node: ClassNode, side: Side): readonly Occurrence[] {
  return project.rememberFor(`${side} flow`, node, () =>
    flowOf(project, side === "static" ? usesOf(project, node).asValue : instanceSourcesOf(project, node)),
  );
}

/** The key of a property that a value may lack: before `in`, in brackets, or `dottedName` where no type promises it. */
function keyAskedOf(project: Project, { node, path }: Occurrence, dottedName?: string): ts.Node | undefined {
  const { parent } = node;
  if (path.length > 0 || !ts.isExpression(node)) return undefined;
  if (ts.isElementAccessExpression(parent)) return parent.argumentExpression;
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === ts.SyntaxKind.InKeyword ? parent.left : undefined;
  if (!ts.isPropertyAccessExpression(parent) || parent.name.text !== dottedName) return undefined;
  const member = symbolAt(project, parent);
  return !member || member.flags & ts.SymbolFlags.Optional ? parent.name : undefined;
}

/** Whether a method of the class may run on a proxy or a copy, which has none of its `#private` members. */
export function mayLackPrivateMembers(project: Project, node: ClassNode): boolean {
  return instanceObserversOf(project, node).some(({ kind }) => kind === "proxy" || kind === "copy");
}

/** Whether an instance may be frozen, so that setting a property throws. */
export function mayBeFrozen(project: Project, node: ClassNode): boolean {
  return instanceObserversOf(project, node).some(
    ({ node: call }) => ts.isCallExpression(call) && /^(freeze|seal)$/.test(calledName(call)),
  );
}

/** To go between a subject and the object: "This ‹tests the class of› the result." */
export function describeObservation({ kind }: Observer): string {
  return descriptions[kind];
}

/** Where a method is taken from its object, so that a call of it may have no `this`. */
export function unboundUsesOf(project: Project, method: ts.Node): ts.Node[] {
  const mentions = mentionsOfFunction(project, method);
  const owners = ts.isClassLike(method.parent) ? lineageOf(project, method.parent) : [method.parent];
  const isBoundForGood = mentions.some(
    ({ parent }) =>
      isAssignment(parent) &&
      owners.some((owner) => contains(owner, parent)) &&
      parent.right.getText() === `${parent.left.getText()}.bind(this)`,
  );
  return mentions.filter((mention) => {
    if (isBoundForGood) return false;
    if (!ts.isPropertyAccessExpression(mention) && !ts.isElementAccessExpression(mention))
      return ts.isBindingElement(mention.parent);
    const use = wrapped(mention);
    const { parent } = use;
    if (ts.isCallExpression(parent)) {
      const next = parent.arguments[parent.arguments.indexOf(use as ts.Expression) + 1];
      return (
        parent.expression !== use &&
        calledName(parent) !== "expect" &&
        next?.getText() !== mention.expression.getText()
      );
    }
    return (
      !ts.isPropertyAccessExpression(parent) &&
      !ts.isTaggedTemplateExpression(parent) &&
      !isOnlyTested(use) &&
      !isWritten(use)
    );
  });
}

function observationAt(project: Project, { node, path }: Occurrence): Observation | undefined {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent))
    return parent.expression === node ? undefined : observationBy(project, parent, node, path);
  if (path.length > 0) return undefined;
  if (ts.isObjectBindingPattern(node))
    return node.elements.some(({ dotDotDotToken }) => dotDotDotToken) ? "keys" : undefined;
  if (ts.isSpreadAssignment(parent) || ts.isForInStatement(parent)) return "keys";
  if (ts.isSwitchStatement(parent) || ts.isCaseClause(parent)) return "identity";
  if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent))
    return observationOfAccess(parent);
  if (!ts.isBinaryExpression(parent)) return undefined;
  const operator = parent.operatorToken.getText();
  if (operator === "instanceof") return parent.left === node ? "class" : undefined;
  if (operator === "in") return parent.right === node ? "presence" : undefined;
  const isCompared =
    /^[!=]==?$/.test(operator) && !isPrimitive(project, parent.left === node ? parent.right : parent.left);
  return isCompared ? "identity" : undefined;
}

function observationOfAccess(access: ts.AccessExpression): Observation | undefined {
  if (isWritten(access)) return "mutation";
  const name = nameText(access);
  if (name === "__proto__" || (name === "constructor" && nameText(access.parent) === "prototype"))
    return "copy";
  return name === "constructor" ? "class" : undefined;
}

function observationBy(
  project: Project,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Node,
  path: readonly string[],
): Observation | undefined {
  const callee = call.expression.getText();
  const isFirst = call.arguments?.[0] === argument;
  const isItself = path.length === 0;
  const matcher =
    callee === "expect"
      ? nameText(call.parent) === "not"
        ? nameText(call.parent.parent)
        : nameText(call.parent)
      : calledName(call);
  if (/^to(Strict)?Equal$|^toMatch\w*Snapshot$/.test(matcher ?? "")) return "keys";
  if (isItself && matcher === "toBe") return "identity";
  if (isItself && matcher === "toBeInstanceOf") return "class";
  if (isItself && isFirst && /^(Object|Reflect)\.(assign|(define|set|delete)\w*|freeze|seal)$/.test(callee))
    return "mutation";
  if (isItself && /^Object\.assign\(\s*Object\.create\((?!null)/.test(call.getText())) return "copy";
  // What a function of the project does with the value shows further along its flow.
  if (functionAt(project, call.expression)) return undefined;
  const isKey = isItself ? /\.(add|set|has|get|delete|includes|indexOf|lastIndexOf)$/ : /^(Weak)?Set$/;
  if (isFirst && isKey.test(callee) && isBuiltIn(project, call.expression)) return "identity";
  const kind = inspectors.find(([pattern, , isDeep]) => pattern.test(callee) && (isDeep || isItself))?.[1];
  const { parent } = wrapped(call);
  const isCopy =
    kind === "class" && ts.isCallExpression(parent) && /^(create|setPrototypeOf)$/.test(calledName(parent));
  return isCopy ? "copy" : kind;
}
