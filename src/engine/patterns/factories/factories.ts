// The calls that a project already has in place of a class's `new`.
import { ts } from "ts-morph";
import { isTestPath } from "../../project/paths";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { usesOf } from "../../semantics/class-uses";
import { type ClassNode, lineageOf } from "../../semantics/hierarchy";
import { referencesTo } from "../../semantics/references";
import {
  constructSignaturesOf,
  mayBeOmitted,
  ownConstructorsOf,
  parameterOf,
} from "../../semantics/signatures";
import { declarationAt, declaredName } from "../../semantics/symbols";
import { isErased, isScopeLookup, occurrences } from "../../syntax/identifiers";
import { isMemberName } from "../../syntax/names";
import {
  type FunctionNode,
  isInJavaScript,
  isStatic,
  nameText,
  pathOf,
  statementOf,
  unwrap,
} from "../../syntax/nodes";
import { type Constant, constantAt, constantsOfType } from "../branching/constants";
import { functionOf, isSameDefault, parametersOf } from "./forwarder";
import { keyedFactoriesIn } from "./keyed-factories";
import { type Trace, traceCall } from "./trace";
import { isKind, type Placeholder, type Traced } from "./traced-values";

/** A call that, given the key and the constructor's arguments, does just what `new` does. */
export interface FactoryCall extends Trace {
  /** The declaration that a caller names: a function, a class, an object or a shared instance. */
  readonly root: ts.Node;
  readonly member?: string;
  readonly key?: Constant;
  /** As a call spells it. */
  readonly label: string;
  /** Whether its name or its keys show that it is meant as the way to the class. */
  readonly isEvident: boolean;
}

const creationName = /^(create|make|build|new|of|from)(\p{Lu}|$)|^getService$/u;

/** The plainest first: evident ones, then those without a key, then those that share no instance. */
export function factoriesOf(project: Project, node: ClassNode): readonly FactoryCall[] {
  return project.rememberFor("factory calls", node, () => {
    const rank = ({ isEvident, key, instance }: FactoryCall): number =>
      (isEvident ? 0 : 4) + (instance.isShared ? 2 : 0) + (key ? 1 : 0);
    return rootsAround(project, node)
      .flatMap((root) =>
        membersOfRoot(project, root).flatMap((member) => callFor(project, node, root, member) ?? []),
      )
      .sort((a, b) => rank(a) - rank(b));
  });
}

/** What a call constructs, if it does just what a `new` with its arguments would. The key is not one of these. */
export function constructionBy(
  project: Project,
  call: ts.CallExpression,
): (Trace & { key?: Constant }) | undefined {
  const callee = unwrap(call.expression);
  const isMember =
    ts.isPropertyAccessExpression(callee) && !ts.isStatement(declarationAt(project, callee) ?? callee);
  const root = declarationAt(project, isMember ? callee.expression : callee);
  const member = isMember ? callee.name.text : undefined;
  const [first] = call.arguments;
  for (const key of root ? [undefined, first && constantAt(project, first)] : []) {
    const product = root && traceCall(project, root, member, key ? [key.value] : [])?.instance.product;
    const trace = root && product && traceFor(project, product, root, member, key);
    if (trace) return { ...trace, key };
  }
  return undefined;
}

/** Whether the code is part of a function that is named as a factory, or of a class that is. Syntax only. */
export function isInFactory(node: ts.Node): boolean {
  const isFactory = (holder: ts.Node): boolean =>
    isNamedAsFactory(
      ts.isObjectLiteralExpression(holder.parent) ? holder.parent.parent : holder.parent,
      nameText(holder),
    );
  return ts.findAncestor(node, (above) => !!functionOf(above) && isFactory(above)) !== undefined;
}

/** The signature by which callers reach the class. */
export function signatureOfCall(
  project: Project,
  { root, member, key }: FactoryCall,
): ts.Signature | undefined {
  const signatures = signaturesOf(project, root, member);
  return (
    signatures.find((signature) =>
      keysOfType(project, signature).some(({ value }) => value === key?.value),
    ) ?? signatures.at(-1)
  );
}

function isNamedAsFactory(owner: ts.Node, name = ""): boolean {
  return (
    creationName.test(name) || [name, nameText(owner) ?? ""].some((text) => /(factory|creator)$/i.test(text))
  );
}

function callFor(
  project: Project,
  node: ClassNode,
  root: ts.Node,
  member: string | undefined,
): FactoryCall | undefined {
  const label = [declaredName(root), member].filter(Boolean).join(".");
  const isNamed = isNamedAsFactory(root, member ?? nameText(root));
  const plain = traceFor(project, node, root, member);
  // `defaultLogger()` stands for one use of a class, and not for all.
  if (plain)
    return isNamed || root === node || plain.instance.passed.length > 0
      ? { ...plain, root, member, label, isEvident: isNamed }
      : undefined;

  const entries = keyedFactoriesIn(project, root.getSourceFile()).flatMap((factory) =>
    factory.known.has(node) ? factory.entries : [],
  );
  if (!isNamed && entries.length === 0) return undefined;
  const keys = [
    ...entries
      .filter(({ product }) => product === node)
      .map(({ key, keyValue }) => ({
        value: keyValue,
        spelling:
          ts.isPropertyAccessExpression(key) ||
          (isScopeLookup(key) && !ts.isShorthandPropertyAssignment(key.parent))
            ? (key as ts.Expression)
            : undefined,
      })),
    ...signaturesOf(project, root, member).flatMap((signature) => keysOfType(project, signature)),
  ];
  for (const key of keys) {
    const trace = traceFor(project, node, root, member, key);
    if (trace) return { ...trace, root, member, key, label, isEvident: true };
  }
  return undefined;
}

/** The trace of a call, if the constructor gets all the arguments, in their order and with its own defaults. */
function traceFor(
  project: Project,
  node: ClassNode,
  root: ts.Node,
  member: string | undefined,
  key?: Constant,
): Trace | undefined {
  const signatures = constructSignaturesOf(project, node).map(({ parameters }) =>
    parameters.map(parameterOf),
  );
  const count = Math.max(
    0,
    ...signatures.map(
      (parameters) => parameters.filter((parameter) => parameter && !parameter.dotDotDotToken).length,
    ),
  );
  const takesMore = signatures.flat().some((parameter) => !parameter || parameter.dotDotDotToken);
  const indices = [...Array(count).keys(), undefined];
  const placeholders = indices.map((index): Placeholder => ({ kind: "argument", index, defaults: [] }));
  const trace = traceCall(project, root, member, [...(key ? [key.value] : []), ...placeholders]);
  if (trace?.instance.product !== node || isDeprecated(trace.code)) return undefined;

  const { passed } = trace.instance;
  const implementation = lineageOf(project, node).flatMap((owner) => ownConstructorsOf(owner).slice(-1))[0];
  const arrives = (value: Traced, position: number): boolean =>
    isKind("argument", value) &&
    value.index === indices[position] &&
    value.defaults.every((fallback) =>
      isSameDefault(project, fallback, implementation?.parameters[position]),
    );
  const unfilled = parametersOf(trace.code).slice(count + (key ? 1 : 0));
  const isComplete =
    passed.length >= count + Number(takesMore) &&
    (isInJavaScript(trace.code) || unfilled.every(mayBeOmitted));
  return isComplete && passed.every(arrives) ? trace : undefined;
}

/** The declarations at the top of a file that name the class, those beside them that use these, and their sole instances. */
function rootsAround(project: Project, node: ClassNode): ts.Node[] {
  const rootAt = (name: ts.Node): ts.Node | [] =>
    ts.findAncestor(name, (above) =>
      ts.isVariableDeclaration(above)
        ? ts.isSourceFile(above.parent.parent.parent) && ts.isIdentifier(above.name)
        : (ts.isFunctionDeclaration(above) || ts.isClassDeclaration(above)) && ts.isSourceFile(above.parent),
    ) ?? [];
  const makers = [node, ...referencesTo(project, node).filter((name) => !isErased(name))].flatMap(rootAt);
  const readers = makers
    .filter(ts.isVariableDeclaration)
    .flatMap((table) => occurrences(table.getSourceFile(), table.name.getText()).flatMap(rootAt));
  const instances = makers.filter(ts.isClassDeclaration).flatMap((maker) => {
    const [site, another] = maker === node ? [] : usesOf(project, maker).sites;
    return site && !another && rootAt(site) === site.parent ? site.parent : [];
  });
  return [...new Set([...makers, ...readers, ...instances])].filter(
    (root) => project.isEditable(root) && !isTestPath(project.shown(pathOf(root))),
  );
}

/** The names that can be called on it, or `undefined` for a function. */
function membersOfRoot(project: Project, root: ts.Node): (string | undefined)[] {
  if (functionOf(root)) return [undefined];
  const initializer =
    ts.isVariableDeclaration(root) && root.initializer ? unwrap(root.initializer) : undefined;
  const owner =
    initializer && ts.isNewExpression(initializer)
      ? declarationAt(project, initializer.expression)
      : (initializer ?? root);
  const members: readonly ts.Declaration[] =
    owner && ts.isClassLike(owner)
      ? lineageOf(project, owner).flatMap((classNode) =>
          classNode.members.filter(
            (member) => isStatic(member) === (owner === root || owner === initializer),
          ),
        )
      : owner && ts.isObjectLiteralExpression(owner)
        ? owner.properties
        : [];
  const names = members.flatMap(
    (member) => (functionOf(member) && accessibilityOf(member) === "public" && nameText(member)) || [],
  );
  return [...new Set(names.filter(isMemberName))];
}

function signaturesOf(
  { checker }: Project,
  root: ts.Node,
  member: string | undefined,
): readonly ts.Signature[] {
  const name = ts.getNameOfDeclaration(root as ts.Declaration);
  const symbol = name && checker.getSymbolAtLocation(name);
  const callee =
    symbol && (member === undefined ? symbol : checker.getTypeOfSymbol(symbol).getProperty(member));
  return callee ? checker.getTypeOfSymbol(callee).getCallSignatures() : [];
}

/** The values that the type of the first parameter lists. */
function keysOfType(project: Project, signature: ts.Signature): Constant[] {
  return signature.parameters.length > 0
    ? constantsOfType(project, signature.getTypeParameterAtPosition(0)).listed
    : [];
}

function isDeprecated(code: FunctionNode): boolean {
  const holder = ts.isExpression(code) ? code.parent : code;
  const documented = ts.isVariableDeclaration(holder) ? statementOf(holder) : holder;
  return documented.getFullText().slice(0, documented.getLeadingTriviaWidth()).includes("@deprecated");
}
