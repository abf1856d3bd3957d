import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { accessibilityOf, isImportable } from "../../engine/semantics/access";
import { capturesOf, isLocalDeclaration } from "../../engine/semantics/captures";
import { referencesTo } from "../../engine/semantics/references";
import { declarationAt, localSymbolAt } from "../../engine/semantics/symbols";
import { isErased, isScopeLookup } from "../../engine/syntax/identifiers";
import { bindingsOf } from "../../engine/syntax/imports";
import {
  contains,
  descendants,
  enclosingFunction,
  isAmbient,
  isConst,
  isWritten,
  refuse,
  thisOwnerOf,
} from "../../engine/syntax/nodes";
import type { ConstructionChoice } from "./choice";
import { byPath, followsEffect, grouped, isDeferred, stableProperty } from "./properties";

/** A value that the factory takes as a parameter: a variable, `this`, or a property of either. */
export interface Input {
  /** They all read the same. */
  readonly uses: readonly [ts.Expression, ...ts.Expression[]];
}

export interface Inputs {
  readonly inputs: readonly Input[];
  /** Set if the code needs what only a method of this class can reach. */
  readonly methodOf?: ts.ClassLikeDeclaration;
  /** Whether it names a class or type that only its own block knows. */
  readonly isBoundToBlock: boolean;
  readonly awaits: readonly ts.Node[];
}

/** `splitObjects` passes each property that is read, where otherwise an object that gives several is passed whole. */
export function inputsOf(project: Project, choice: ConstructionChoice, splitObjects = false): Inputs {
  const { inputs, outputs, thisUses, functionBound, yields, awaits } = capturesOf(project, choice.moved);
  const bound = [...yields, ...functionBound].find(({ kind }) => kind !== ts.SyntaxKind.SuperKeyword);
  if (bound) refuse(bound, `\`${bound.getText().split(" ")[0]}\` would mean something else in a factory.`);
  for (const { name, uses, declaration } of outputs) {
    if (choice.aliases?.some((alias) => contains(alias, declaration))) continue;
    refuse(uses[0] ?? choice.nodes[0], `\`${name}\` is declared in a branch and used after it.`);
  }

  const locals = inputs.filter(({ declaration }) => declaration !== choice.variable);
  const found = locals
    .filter(({ declaration }) => isValue(declaration))
    .flatMap(({ name, declaration, uses }) => {
      const objection = objectionToPassing(project, choice, declaration, uses);
      if (objection)
        refuse(
          uses.find(isWritten) ?? uses[0] ?? declaration,
          `\`${name}\` ${objection}, so it cannot be a parameter.`,
        );
      return byPath(project, choice, uses as ts.Expression[], splitObjects);
    });
  for (const [declaration, uses] of moduleVariablesOf(project, choice)) {
    if (!objectionToPassing(project, choice, declaration, uses))
      found.push(...byPath(project, choice, uses, splitObjects));
  }

  const selves = thisUses.filter(ts.isExpression);
  const fields = selves.flatMap((use) => stableProperty(project, choice, use) ?? []);
  const passesFields = fields.length === selves.length;
  const hidden = [
    ...functionBound,
    ...hiddenUses(project, choice).filter((use) => !passesFields || !fields.includes(use)),
  ];
  const methodOf = hidden[0] && classAround(hidden[0], choice, selves);
  if (!methodOf && passesFields)
    found.push(...grouped(fields).flatMap(({ uses }) => byPath(project, choice, uses, splitObjects)));
  else if (!methodOf) found.push(...grouped(selves));
  return {
    inputs: found.sort((a, b) => a.uses[0].pos - b.uses[0].pos),
    methodOf,
    isBoundToBlock: locals.some(
      ({ declaration }) => !isValue(declaration) && !ts.isTypeParameterDeclaration(declaration),
    ),
    awaits,
  };
}

function isValue(declaration: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(declaration) ||
    ts.isParameter(declaration) ||
    ts.isBindingElement(declaration) ||
    ts.isFunctionLike(declaration)
  );
}

/** The file's own variables, which the factory should not have to import from its caller. */
function moduleVariablesOf(
  project: Project,
  { moved, nodes, variable }: ConstructionChoice,
): Map<ts.Node, ts.Expression[]> {
  const file = nodes[0].getSourceFile();
  const variables = new Map<ts.Node, ts.Expression[]>();
  for (const name of moved.flatMap((part) => descendants(part, ts.isIdentifier)).filter(isScopeLookup)) {
    const declaration = localSymbolAt(project, name)?.declarations?.[0];
    if (!declaration || declaration.getSourceFile() !== file || isErased(name)) continue;
    if (!ts.isVariableDeclaration(declaration) && !ts.isBindingElement(declaration)) continue;
    const isShared = isConst(declaration) && isImportable(project, declaration);
    const isImport = bindingsOf(file).some(({ local }) => local.parent === declaration);
    const isClassOrEnum = /^\p{Lu}.*\p{Ll}/u.test(name.text);
    if (isLocalDeclaration(declaration) || isAmbient(declaration) || isShared || isImport || isClassOrEnum)
      continue;
    if (!nodes.some((node) => contains(node, declaration)))
      variables.set(declaration, [...(variables.get(declaration) ?? []), name]);
  }
  if (variable) variables.delete(variable);
  return variables;
}

function objectionToPassing(
  project: Project,
  choice: ConstructionChoice,
  declaration: ts.Node,
  uses: readonly ts.Node[],
): string | undefined {
  const [start] = choice.nodes;
  if (uses.some(isWritten)) return "is assigned to in the choice";
  if (ts.isFunctionLike(declaration)) return undefined;
  if (declaration.end > start.getStart() && uses.some((use) => isDeferred(choice, use)))
    return "is not yet initialised when the choice is made";
  const writes = referencesTo(project, declaration).filter(isWritten);
  const isWrittenByCalls = writes.some((write) => enclosingFunction(write) !== enclosingFunction(start));
  const mayBeStale = (use: ts.Node): boolean =>
    isDeferred(choice, use) || (isWrittenByCalls && followsEffect(project, choice, use));
  return writes.length > 0 && uses.some(mayBeStale) ? "may change before the choice reads it" : undefined;
}

/** Uses of private and protected members and constructors. */
function hiddenUses(project: Project, { moved }: ConstructionChoice): ts.Expression[] {
  const isUse = (node: ts.Node): node is ts.Expression =>
    ts.isPropertyAccessExpression(node) || ts.isNewExpression(node);
  return moved
    .flatMap((part) => descendants(part, isUse))
    .filter((use) => {
      const member = ts.isNewExpression(use)
        ? project.checker.getResolvedSignature(use)?.declaration
        : declarationAt(project, use);
      return member && accessibilityOf(member) !== "public" && !moved.some((part) => contains(part, member));
    });
}

function classAround(
  hidden: ts.Node,
  { nodes }: ConstructionChoice,
  selves: readonly ts.Node[],
): ts.ClassLikeDeclaration {
  const owner = selves.length > 0 ? thisOwnerOf(nodes[0])?.parent : ts.findAncestor(nodes[0], ts.isClassLike);
  if (!owner || !ts.isClassLike(owner))
    refuse(hidden, `\`${hidden.getText()}\` cannot be reached from a factory.`);
  return owner;
}
