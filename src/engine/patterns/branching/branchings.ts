// Which functions branch on what, and which of them can give up their branches. Syntax only.
import { ts } from "ts-morph";
import { memoized } from "../../memoized";
import { type Cursor, nodeAtCursor } from "../../semantics/cursor";
import { isScopeLookup } from "../../syntax/identifiers";
import { lowerFirst } from "../../syntax/names";
import {
  contains,
  descendants,
  enclosingFunction,
  type FunctionNode,
  hasModifier,
  isFunctionNode,
  nameText,
  someDescendant,
  thisOwnerOf,
  unwrap,
} from "../../syntax/nodes";
import { groupedByPath, holderOf, localNamed, type Test, testsIn } from "./tests";

/** A function with its tests of one value. */
export interface Branching {
  readonly owner: FunctionNode;
  /** `this.status`, `format`, `action.type` */
  readonly key: string;
  readonly tests: readonly [Test, ...Test[]];
}

// By file first: the tree of an edited text reuses nodes of the old one, in what may be other surroundings.
const finderFor = memoized<ts.SourceFile, typeof findBranchings>(() => memoized(findBranchings));

/** The values that a function tests, those with the most constants first. */
export function branchingsOf(owner: FunctionNode): readonly Branching[] {
  return finderFor(owner.getSourceFile())(owner);
}

function findBranchings(owner: FunctionNode): readonly Branching[] {
  return groupedByPath(testsIn(owner)).flatMap(([first, ...others]) =>
    first ? [{ owner, key: first.key, tests: [first, ...others] as const }] : [],
  );
}

/** A callback runs when the value may be another, so its tests are a branching of their own. */
export function byCallback({ key, tests }: Branching): Branching[] {
  const owners = new Set(tests.flatMap(({ origin }) => enclosingFunction(origin) ?? []));
  return [...owners].flatMap((owner) => {
    const [first, ...others] = tests.filter(({ origin }) => enclosingFunction(origin) === owner);
    return first ? [{ owner, key, tests: [first, ...others] as const }] : [];
  });
}

/** The same without the statements that only test for presence, such as `if (!format)`, which stay as they are. */
export function comparisonsOf(branching: Branching): Branching | undefined {
  const statementAround = ({ node }: Test): ts.Node | undefined => ts.findAncestor(node, ts.isStatement);
  const comparing = branching.tests.filter(({ constants }) => constants.length > 0).map(statementAround);
  const [first, ...others] = branching.tests.filter((test) => comparing.includes(statementAround(test)));
  return first && { ...branching, tests: [first, ...others] };
}

/** A callback without a name goes by that of the function around it. */
export function nameOfFunction(owner: FunctionNode): string | undefined {
  const outer = enclosingFunction(owner);
  return nameText(holderOf(owner)) ?? (outer && nameOfFunction(outer));
}

/** The last word of a key: `status` for `this.#status`, `kind` for `movie.getKind()`, `item` for `items[i]`. */
export function nounOf(key: string): string {
  const path = key.replace(/\.get(\p{Lu}[\w$]*)\(\)/gu, (_, name: string) => `.${lowerFirst(name)}`);
  const last = /([\p{L}$][\w$]*)(\[[^\]]*\])?(\(\))?$/u.exec(path.replace(/(\.(to\w+|trim\w*)\(\))+$/, ""));
  if (last?.[1] && last[2])
    return /[^s]s$/.test(last[1]) ? last[1].replace(/ies$/, "y").replace(/s$/, "") : "key";
  const word =
    last?.[1] ??
    path
      .replace(/(\.\w+)?\(.*/s, "")
      .match(/[\p{L}$][\p{L}\d_$]*/gu)
      ?.at(-1);
  return word && word !== "this" ? word : "value";
}

/** The function that the cursor is in, or on whose name or variable it is. */
export function functionAtCursor(cursor: Cursor): FunctionNode | undefined {
  const valueOf = (node: ts.Node): ts.Node => {
    const holder = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node;
    if (holder && (ts.isMethodDeclaration(holder) || ts.isFunctionDeclaration(holder)) && !holder.body) {
      const overloads = descendants(holder.parent, isFunctionNode).filter(
        (owner) => owner.parent === holder.parent,
      );
      return overloads.find((overload) => nameText(overload) === nameText(holder)) ?? node;
    }
    const { initializer } = holder as ts.VariableDeclaration;
    return initializer ? unwrap(initializer) : node;
  };
  const found = nodeAtCursor(cursor, (node): node is ts.Node => isFunctionNode(valueOf(node)));
  return found && (valueOf(found) as FunctionNode);
}

/** The branching whose switch, `if` or comparison the cursor is in. */
export function branchingAtCursor(cursor: Cursor, candidates: readonly Branching[]): Branching | undefined {
  const { line, node } = cursor;
  const isOnLine = ({ read }: Test): boolean =>
    !!line && line.start <= read.getStart() && read.end <= line.end;
  const holds = (test: Test): boolean => {
    const statement = ts.findAncestor(test.node, ts.isStatement);
    return statement !== undefined && contains(statement, node);
  };
  const fitting = (fits: (test: Test) => boolean): Branching | undefined =>
    candidates.find(({ tests }) => tests.some(fits));
  return fitting(({ read }) => contains(read, node)) ?? fitting(holds) ?? fitting(isOnLine);
}

/** Why a node of the function's body means nothing, or something else, in another class. */
export function whyImmovable(node: ts.Node, owner: FunctionNode): string | undefined {
  const isOwn = (): boolean => thisOwnerOf(node) === thisOwnerOf(owner.body ?? owner);
  if (ts.isIdentifier(node) && isScopeLookup(node)) {
    if (node.text === "eval" || (node.text === "arguments" && isOwn())) return `It uses \`${node.text}\`.`;
    if (node.text === "this" && isOwn()) return "It uses `typeof this` in a type.";
  }
  if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.NewKeyword && isOwn())
    return "It uses `new.target`.";
  if (node.kind === ts.SyntaxKind.SuperKeyword && ts.isCallExpression(node.parent) && isOwn())
    return "It calls the constructor of the base class.";
  return undefined;
}

/** Whether the branches can move, as far as syntax tells. */
export function isMovable({ owner, tests }: Branching): boolean {
  const direct = tests.filter(({ node }) => enclosingFunction(node) === owner);
  if (direct.length === 0 || !owner.body) return false;
  const host = ts.findAncestor(owner, ts.isClassLike);
  const pausesInLoop = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) &&
    direct.every((test) => contains(node, test.node)) &&
    someDescendant(node, ts.isAwaitExpression);
  const isHidden = (node: ts.Node): boolean =>
    !!host && ts.isMemberName(node) && isHiddenInAnother(node, host);
  return !someDescendant(
    owner.body,
    (node) => pausesInLoop(node) || isHidden(node) || !!whyImmovable(node, owner),
  );
}

function isHiddenInAnother(name: ts.Node, host: ts.ClassLikeDeclaration): boolean {
  const { parent } = name;
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== name)
    return ts.isPrivateIdentifier(name) && ts.isBinaryExpression(parent);
  const receiver = unwrap(parent.expression);
  if (["this", "super", host.name?.text].includes(receiver.getText())) return false;
  if (ts.isPrivateIdentifier(name)) return true;
  const local = ts.isIdentifier(receiver) ? localNamed(receiver) : undefined;
  const type = (local as ts.ParameterDeclaration | undefined)?.type;
  return (
    !!type &&
    ts.isTypeReferenceNode(type) &&
    type.typeName.getText() === host.name?.text &&
    fieldsAndMethodsOf(host).some(
      (member) =>
        nameText(member) === name.getText() &&
        (hasModifier(member, ts.SyntaxKind.PrivateKeyword) ||
          hasModifier(member, ts.SyntaxKind.ProtectedKeyword)),
    )
  );
}

/** The members of a class with its parameter properties. */
export function fieldsAndMethodsOf({ members }: ts.ClassLikeDeclaration): ts.Declaration[] {
  return members.flatMap((member): ts.Declaration[] =>
    ts.isConstructorDeclaration(member)
      ? member.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member))
      : [member],
  );
}
