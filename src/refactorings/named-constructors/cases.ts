import { ts } from "ts-morph";
import type { Constant } from "../../engine/patterns/branching/constants";
import type { Project } from "../../engine/project/project";
import { effectsOf, isDroppable } from "../../engine/semantics/effects";
import { localSymbolAt } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import {
  contains,
  enclosingFunction,
  isConst,
  isParameterProperty,
  isWritten,
  thisOwnerOf,
  unwrap,
} from "../../engine/syntax/nodes";
import { type Constructor, isOwnAccess, parameterBehind } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import { SpecialisedBody } from "../../engine/transforms/constructors/specialised-body";
import type { Knowledge } from "../../engine/transforms/specialise/knowledge";
import { tidyLocals } from "../../engine/transforms/specialise/prune";
import { specialise } from "../../engine/transforms/specialise/specialise";
import type { Flag } from "./flag";

/** One way to call the constructor, which gets a method of its own. */
export interface Case {
  /** Names for the method, the best first. */
  readonly preferredNames: readonly string[];
  /** The overload, or the constructor itself. */
  readonly signature: ts.ConstructorDeclaration;
  readonly specialised: SpecialisedBody;
  /** The arguments that the case fixes, by position. */
  readonly constants: ReadonlyMap<number, Constant>;
  /** The positions of the arguments that its method takes. */
  readonly taken: readonly number[];
  /** Whether it stands for no value that a caller would ask for by name: one that the type rules out, or none. */
  readonly isLeftover?: boolean;
}

/** A constructor's cases, and what calls each. */
export interface Cases {
  readonly owner: Constructor;
  readonly cases: readonly Case[];
  /** The sites for which the case is certain. */
  readonly caseOf: ReadonlyMap<ts.NewExpression, Case>;
  /** Why the cases' code cannot be told apart, as a clause. */
  readonly obstacle?: string;
  readonly dispatch?: Dispatch;
}

/** How the value of a flag leads to a case at run time. */
export interface Dispatch {
  readonly flag: Flag;
  /** Whether only the truth of the flag counts. */
  readonly isBoolean: boolean;
  /** Without a value, it is the way for all other values. A way that only throws has no case. */
  readonly ways: readonly {
    readonly value?: Constant;
    readonly specialised: SpecialisedBody;
    readonly target?: Case;
  }[];
}

/** The parameters that a case still needs, for its body or for the default values of those. */
export function neededParameters(project: Project, specialised: SpecialisedBody): ts.ParameterDeclaration[] {
  const needed: ts.ParameterDeclaration[] = [];
  for (const parameter of specialised.owner.parameters.toReversed()) {
    const isUsed = (use: ts.Node): boolean =>
      specialised.alive.has(use) || needed.some((later) => contains(later, use));
    const isNeeded =
      isParameterProperty(parameter) ||
      !ts.isIdentifier(parameter.name) ||
      (!!parameter.initializer && !isDroppable(effectsOf(project, [parameter.initializer]))) ||
      usesOfLocal(project, parameter).some(isUsed);
    if (isNeeded) needed.unshift(parameter);
  }
  return needed;
}

/** The optional parameters that a case asserts to be there, and that all its sites pass. */
export function requiredPositions(project: Project, { owner, caseOf }: Cases, current: Case): number[] {
  const { checker } = project;
  const required: number[] = [];
  for (const position of current.signature === owner ? current.taken : []) {
    const parameter = owner.parameters[position];
    if (!parameter || parameter.initializer || parameter.dotDotDotToken) break;
    if (!parameter.questionToken) continue;
    const uses = usesOfLocal(project, parameter).filter((use) => current.specialised.alive.has(use));
    const isPassed = ([site, target]: [ts.NewExpression, Case]): boolean => {
      const argument = site.arguments?.[position];
      const type = argument && checker.getTypeAtLocation(argument);
      return target !== current || (!!type && type === type.getNonNullableType());
    };
    const isAsserted =
      !isParameterProperty(parameter) && uses.every(({ parent }) => ts.isNonNullExpression(parent));
    if (!isAsserted || ![...caseOf].every(isPassed)) break;
    required.push(position);
  }
  return required;
}

/** The constructor's body without what cannot run for such arguments. `count` is how many there are. */
export function specialisedFor(
  project: Project,
  owner: Constructor,
  given: ReadonlyMap<ts.Node, Knowledge>,
  count?: number,
): SpecialisedBody {
  const knownAt = (node: ts.Node): Knowledge | undefined => {
    const isCount = ts.isPropertyAccessExpression(node) && node.getText() === "arguments.length";
    if (isCount) return count !== undefined && thisOwnerOf(node) === owner ? { value: count } : undefined;
    return given.get(parameterAt(project, owner, node) ?? node);
  };
  const { statements } = owner.body;
  const { rewrites, settled, completes } = specialise(project, statements, { knownAt });
  tidyLocals(project, statements, rewrites);
  return new SpecialisedBody(owner, rewrites, settled, completes);
}

/** The parameter that a node reads: by name, through a constant that copies it, or from the field that stores it. */
function parameterAt(project: Project, owner: Constructor, node: ts.Node): ts.Node | undefined {
  if (!ts.isExpression(node) || isWritten(node)) return undefined;
  if (isOwnAccess(node) && enclosingFunction(node) === owner) return parameterBehind(owner, node);
  const isRead = isScopeLookup(node) && !ts.isTypeQueryNode(node.parent);
  const declaration = isRead ? localSymbolAt(project, node)?.valueDeclaration : undefined;
  const isCopy =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    isConst(declaration) &&
    enclosingFunction(declaration) === owner;
  return isCopy && declaration.initializer
    ? parameterAt(project, owner, unwrap(declaration.initializer))
    : declaration;
}
