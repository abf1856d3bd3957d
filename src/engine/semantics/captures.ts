import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isBinding, isScopeLookup } from "../syntax/identifiers";
import {
  contains,
  enclosingFunction,
  isAwaiting,
  isWritten,
  statementOf,
  thisOwnerOf,
  walk,
} from "../syntax/nodes";
import { qualified, referencesTo } from "./references";
import { localSymbolAt, symbolOf } from "./symbols";

/** A variable, parameter, function, type or type parameter of an enclosing function, block or class. */
export interface Local {
  readonly name: string;
  readonly declaration: ts.Declaration;
  readonly uses: readonly ts.Node[];
  readonly isWritten: boolean;
}

/** All that ties a run of code to the place where it stands. */
export interface Captures {
  /** Declared outside the code and used in it, in order of first use. */
  readonly inputs: readonly Local[];
  /** Declared in the code and used outside it. */
  readonly outputs: readonly Local[];
  readonly thisUses: readonly ts.Node[];
  /** `super`, `arguments` and `new.target`, which mean nothing in another function. */
  readonly functionBound: readonly ts.Node[];
  /** Also `for await` and `await using`. */
  readonly awaits: readonly ts.Node[];
  readonly yields: readonly ts.Node[];
  readonly returns: readonly ts.ReturnStatement[];
  /** `break` and `continue` that leave the code. */
  readonly jumps: readonly ts.BreakOrContinueStatement[];
}

export function capturesOf(project: Project, code: readonly ts.Node[]): Captures {
  const isInside = (node: ts.Node | undefined): boolean =>
    node !== undefined && code.some((part) => contains(part, node));
  const all: ts.Node[] = [];
  for (const part of code) walk(part, (node) => void all.push(node));
  const ofOuterFunction = (nodes: ts.Node[]): ts.Node[] =>
    nodes.filter((node) => !isInside(enclosingFunction(node)));
  const ofOuterThis = (nodes: ts.Node[]): ts.Node[] => nodes.filter((node) => !isInside(thisOwnerOf(node)));

  const inputs = new Map<ts.Declaration, ts.Node[]>();
  // A `var` that is declared again is the variable from above.
  const isRedeclared = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(node.parent) && node.parent.name === node;
  for (const name of all.filter((node) => isScopeLookup(node) || isRedeclared(node))) {
    const declaration = localSymbolAt(project, name)?.declarations?.[0];
    if (!declaration || isInside(declaration) || !isLocalDeclaration(declaration)) continue;
    inputs.set(declaration, [...(inputs.get(declaration) ?? []), name]);
  }
  const outputs = all.filter(declaresName).flatMap((declaration) => {
    const first = symbolOf(project, declaration).declarations?.[0];
    if (
      isInside(enclosingFunction(declaration)) ||
      (ts.isVariableDeclaration(declaration) && first !== declaration)
    )
      return [];
    const uses = referencesTo(project, declaration)
      .map(qualified)
      .filter((use) => !isInside(use));
    return uses.length > 0 ? [localOf(declaration, uses)] : [];
  });
  return {
    inputs: [...inputs].map(([declaration, uses]) => localOf(declaration, uses)),
    outputs,
    thisUses: ofOuterThis(
      all.filter(({ kind }) => kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.ThisType),
    ),
    functionBound: ofOuterThis(all.filter(isFunctionBound)),
    awaits: ofOuterFunction(all.filter(isAwaiting)),
    yields: ofOuterFunction(all.filter(ts.isYieldExpression)),
    returns: ofOuterFunction(all.filter(ts.isReturnStatement)).filter(ts.isReturnStatement),
    jumps: all.filter(ts.isBreakOrContinueStatement).filter((jump) => !isInside(jumpTargetOf(jump))),
  };
}

/** Whether a declaration belongs to a function, a block or a class, and not to a module or a namespace. */
export function isLocalDeclaration(declaration: ts.Node): boolean {
  if (ts.isSourceFile(declaration)) return false;
  if (ts.isTypeParameterDeclaration(declaration) || ts.isFunctionExpression(declaration)) return true;
  const statement = statementOf(declaration);
  if (!statement.parent || (!ts.isSourceFile(statement.parent) && !ts.isModuleBlock(statement.parent)))
    return statement.parent !== undefined;
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  return ts.isParameter(root) || (ts.isVariableDeclaration(root) && root.parent.parent !== statement);
}

/** The loop, switch or labelled statement that a `break` or `continue` belongs to. */
export function jumpTargetOf(jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  return ts.findAncestor(jump, (above) =>
    jump.label
      ? ts.isLabeledStatement(above) && above.label.text === jump.label.text
      : ts.isIterationStatement(above, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(above)),
  );
}

function localOf(declaration: ts.Declaration, uses: readonly ts.Node[]): Local {
  return {
    name: ts.getNameOfDeclaration(declaration)?.getText() ?? "",
    declaration,
    uses,
    isWritten: uses.some((use) => isWritten(use) || isBinding(use)),
  };
}

function declaresName(node: ts.Node): node is ts.Declaration {
  if (ts.isVariableDeclaration(node) || ts.isBindingElement(node)) return ts.isIdentifier(node.name);
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node)
  );
}

function isFunctionBound(node: ts.Node): boolean {
  return (
    node.kind === ts.SyntaxKind.SuperKeyword ||
    (ts.isIdentifier(node) && node.text === "arguments" && isScopeLookup(node)) ||
    (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.NewKeyword)
  );
}
