// The functions and constants that only the moved code uses, and that therefore go with it.
import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { whyImmovable } from "../../patterns/branching/branchings";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { isInvariant } from "../../semantics/effects";
import { qualified, referencesTo, referencesToMember } from "../../semantics/references";
import { localSymbolAt } from "../../semantics/symbols";
import type { Span } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { isErased, isScopeLookup } from "../../syntax/identifiers";
import {
  contains,
  descendants,
  hasDecorators,
  hasModifier,
  isConst,
  isFunctionNode,
  isStatic,
  isWithin,
  nameText,
  someDescendant,
  statementOf,
  thisOwnerOf,
} from "../../syntax/nodes";
import type { Case, Family } from "./family";
import { memberUsesOf } from "./member-uses";

export type Helper = ts.MethodDeclaration | ts.FunctionDeclaration;

export function nodesOf(root: ts.Node): ts.Node[] {
  return descendants(root, (node): node is ts.Node => node !== root);
}

export function callsOf(project: Project, helper: Helper): ts.Node[] {
  return (ts.isMethodDeclaration(helper) ? referencesToMember : referencesTo)(project, helper).map(qualified);
}

/** The private methods and unexported functions that one case alone calls, which become its own methods. */
export function helpersOf(project: Project, family: Family, takesMethods: boolean): Map<Helper, Case> {
  const { host, anchor, cases, operations, id } = family;
  // A machine's private methods are its actions, which the next state to be added may well need too.
  if (id === "state") return new Map();
  const candidates = [
    ...(host?.members
      .filter(ts.isMethodDeclaration)
      .filter((member) => takesMethods && accessibilityOf(member) === "private") ?? []),
    ...anchor.getSourceFile().statements.filter(ts.isFunctionDeclaration).filter(isUnexported),
  ].filter((helper) => !operations.some(({ subject }) => contains(helper, subject.owner)));
  const regions = operations.flatMap(({ region }) => region.code);
  const owners = new Map<Helper, Case>();
  const usersOf = (call: ts.Node): (Case | undefined)[] => {
    const caller = [...owners.keys()].find((helper) => contains(helper, call));
    const thisOwner = caller ?? thisOwnerOf(regions.find((part) => contains(part, call)) ?? call);
    const isPlain =
      ts.isCallExpression(call.parent) &&
      call.parent.expression === call &&
      thisOwnerOf(call) === thisOwner &&
      (!ts.isPropertyAccessExpression(call) ||
        ["this", host?.name?.text].includes(call.expression.getText()));
    if (!isPlain || (!caller && !isWithin(regions, call))) return [undefined];
    return caller
      ? [owners.get(caller)]
      : cases.filter(({ bodies }) => bodies.some(({ alive }) => alive.has(call)));
  };
  for (let size = -1; size !== owners.size;) {
    size = owners.size;
    for (const helper of candidates.filter((candidate) => !owners.has(candidate))) {
      const calls = callsOf(project, helper);
      const [user, another] = new Set(
        calls.filter((call) => !contains(helper, call)).flatMap(usersOf),
      ).values();
      if (!user || another || !canBeMethod(project, family, helper)) continue;
      owners.set(helper, user);
      if (calls.flatMap(usersOf).some((other) => other !== user)) owners.delete(helper);
    }
  }
  return new Map([...owners].sort(([a], [b]) => a.pos - b.pos));
}

/** The unexported functions and constants of the file that nothing but the moved code needs. */
export function companionsOf(project: Project, family: Family, helpers: readonly Helper[]): ts.Statement[] {
  const moved: ts.Node[] = [...family.operations.flatMap(({ region }) => region.code), ...helpers];
  const staying = family.operations.map(({ subject }) => subject.tests[0].read);
  const candidates = family.anchor.getSourceFile().statements.filter(isUnexported);
  const found: ts.Statement[] = [];
  for (let size = -1; size !== found.length;) {
    size = found.length;
    for (const statement of candidates) {
      const declaration = movableDeclarationOf(project, statement);
      if (!declaration || moved.includes(statement) || contains(statement, family.anchor)) continue;
      const uses = referencesTo(project, declaration).filter((use) => !contains(statement, use));
      const isLabel = (use: ts.Node): boolean =>
        family.operations.some(({ subject }) =>
          subject.tests.some(({ constants }) => isWithin(constants, use)),
        );
      if (
        uses.length === 0 ||
        uses.some((use) => !isWithin(moved, use) || isWithin(staying, use) || isLabel(use))
      )
        continue;
      moved.push(statement);
      found.push(statement);
    }
  }
  return found.sort((a, b) => a.pos - b.pos);
}

/** The statements with their comments, where neighbours stay together as they were. */
export function runsOf(statements: readonly ts.Statement[]): Span[] {
  const lasts = statements.filter(({ end }, index) => statements[index + 1]?.pos !== end);
  return statements
    .filter(({ pos }, index) => statements[index - 1]?.end !== pos)
    .map((first, index) => spanWithComments(first, lasts[index]));
}

/** Whether code reads, at run time, something that its file declares and that stays there. */
export function needsOwnFile(
  project: Project,
  nodes: readonly ts.Node[],
  moved: readonly ts.Node[],
): boolean {
  return nodes.some((node) => {
    if (ts.isMetaProperty(node) || (ts.isIdentifier(node) && node.text === "__filename")) return true;
    if (!isScopeLookup(node) || isErased(node)) return false;
    const symbol = localSymbolAt(project, node);
    const declaration = symbol?.declarations?.[0];
    if (!declaration || symbol.flags & ts.SymbolFlags.Alias || isWithin(moved, declaration)) return false;
    const statement = statementOf(declaration);
    const isDeclaredThere = ts.isVariableStatement(statement)
      ? !ts.isParameter(declaration)
      : statement.pos === declaration.pos && statement.kind === declaration.kind;
    return (
      declaration.getSourceFile() === node.getSourceFile() &&
      isDeclaredThere &&
      (ts.isSourceFile(statement.parent) || ts.isModuleBlock(statement.parent))
    );
  });
}

function isUnexported(statement: ts.Statement): boolean {
  return (
    !hasModifier(statement, ts.SyntaxKind.ExportKeyword) &&
    !hasModifier(statement, ts.SyntaxKind.DeclareKeyword)
  );
}

function movableDeclarationOf(project: Project, statement: ts.Statement): ts.Node | undefined {
  if (ts.isFunctionDeclaration(statement)) return isSoleDeclaration(statement) ? statement : undefined;
  const [only, another] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  if (!only?.initializer || another || !isConst(only) || !ts.isIdentifier(only.name)) return undefined;
  const isSelfContained =
    isFunctionNode(only.initializer) || !needsOwnFile(project, nodesOf(only), [statement]);
  return isSelfContained && isInvariant(project, only.initializer) ? only : undefined;
}

function isSoleDeclaration(helper: Helper): boolean {
  const siblings: readonly ts.Node[] = ts.isClassLike(helper.parent)
    ? helper.parent.members
    : helper.getSourceFile().statements;
  return (
    !!helper.body && siblings.every((sibling) => sibling === helper || nameText(sibling) !== nameText(helper))
  );
}

function canBeMethod(project: Project, { host }: Family, helper: Helper): boolean {
  const nodes = nodesOf(helper);
  const usesThis = nodes.some(
    ({ kind }) => kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.ThisType,
  );
  const isOfInstance = ts.isMethodDeclaration(helper) && !isStatic(helper);
  const namesTypeParameter = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && !!host?.typeParameters?.some(({ name }) => name.text === node.text);
  if (!isSoleDeclaration(helper) || hasDecorators(helper) || helper.parameters.some(hasDecorators))
    return false;
  if ((usesThis && !isOfInstance) || someDescendant(helper, namesTypeParameter)) return false;
  if (usesThis && host?.typeParameters) return false;
  if (helper.type && ts.isTypePredicateNode(helper.type) && helper.type.assertsModifier) return false;
  if (nodes.some((node) => whyImmovable(node, helper))) return false;
  try {
    memberUsesOf(project, helper, nodes);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
