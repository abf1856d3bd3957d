import { ts } from "ts-morph";
import type { Constant } from "../../engine/patterns/branching/constants";
import type { Project } from "../../engine/project/project";
import { effectsOf, isDroppable } from "../../engine/semantics/effects";
import { contains } from "../../engine/syntax/nodes";
import { type Constructor, isParameterProperty } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/slots";
import type { Variant } from "../../engine/transforms/constructors/variant";
import type { Flag } from "./flag";

/** One way to call the constructor, which gets a method of its own. */
export interface Case {
  /** Names for the method, the best first. */
  readonly preferredNames: readonly string[];
  /** The overload, or the constructor itself. */
  readonly signature: ts.ConstructorDeclaration;
  readonly variant: Variant;
  /** The arguments that the case fixes, by position. */
  readonly constants: ReadonlyMap<number, Constant>;
  /** The positions of the arguments that its method takes. */
  readonly taken: readonly number[];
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
  readonly ways: readonly { readonly value?: Constant; readonly variant: Variant; readonly target?: Case }[];
}

/** The parameters that a variant still needs, for its body or for the default values of those. */
export function neededParameters(project: Project, variant: Variant): ts.ParameterDeclaration[] {
  const needed: ts.ParameterDeclaration[] = [];
  for (const parameter of variant.owner.parameters.toReversed()) {
    const isUsed = (use: ts.Node): boolean =>
      variant.alive.has(use) || needed.some((later) => contains(later, use));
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
    const uses = usesOfLocal(project, parameter).filter((use) => current.variant.alive.has(use));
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
