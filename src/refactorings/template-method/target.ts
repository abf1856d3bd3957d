import { ts } from "ts-morph";
import { attempt } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { type Cursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { referencesTo } from "../../engine/semantics/references";
import { declaredName, subjectName } from "../../engine/semantics/symbols";
import { refuseAt } from "../../engine/semantics/targets";
import { listed } from "../../engine/syntax/names";
import { descendants, isStatic, isWithin, nameText, pathOf, refuse } from "../../engine/syntax/nodes";
import type { Variable } from "../../engine/transforms/extract-function/extraction";
import { typeAtStart } from "../../engine/transforms/extract-function/narrowing";
import { Result } from "../../engine/transforms/extract-function/result";
import { areSameTypes, mentionsTypeParameter, widest } from "./shared-types";
import { isMethod, type Method, type Methods, obstacleOf, relativesOf, siblingNamed } from "./siblings";
import { type Skeleton, skeletonOf } from "./skeleton";

/** The method at the cursor; on a class, the one that has the most in common with its siblings'. */
export function methodAt(cursor: Cursor, project: Project): Method {
  const method = nodeAtCursor(cursor, isMethod);
  if (method) return method;
  const member = nodeAtCursor(cursor, ts.isClassElement);
  const host =
    nodeAtCursor(cursor, ts.isClassLike) ??
    (cursor.node === cursor.file ? descendants(cursor.file, ts.isClassLike)[0] : undefined);
  if (!host || (member && !cursor.line)) refuseAt(cursor, "There is no method of a class here.");
  const all = host.members.filter(isMethod).filter((other) => !isStatic(other));
  const stepsOf = (method: Method): number => {
    const siblings = siblingsOf(project, method);
    return siblings.length > 0 ? (skeletonIfAny(project, [method, ...siblings])?.steps.length ?? 0) : 0;
  };
  const [best] = all.map((method) => ({ method, steps: stepsOf(method) })).sort((a, b) => b.steps - a.steps);
  if (best && (best.steps > 0 || all.length === 1)) return best.method;
  refuse(host, `No method of \`${declaredName(host)}\` has steps in common with that of a sibling class.`);
}

/** In nodes of shared code: a poor relative is still taken where there is no better one. */
const leastWorth = 1;
const usualStep = 10;

/** The relatives that share steps with the method, without those that would cost it most of the shared code. */
export function siblingsOf(project: Project, method: Method): Method[] {
  return project.rememberFor("template siblings", method, () => {
    const worthWith = (others: readonly Method[]): number => {
      const skeleton = skeletonIfAny(project, [method, ...others]);
      if (!skeleton?.steps.length || isTangled(project, skeleton)) return 0;
      // A result that the template has to unpack, or that a class gives for nothing, costs about as much as a step saves.
      const unpacked = skeleton.hooks.filter(
        (hook) =>
          hook.exits.length > 0 &&
          (!new Result(project, hook).isFlag || hook.fragments.some(({ code }) => code.length === 0)),
      );
      const shared = skeleton.steps.flatMap(({ parts }) => parts[0] ?? []);
      return Math.max(shared.length - unpacked.length * usualStep, leastWorth);
    };
    const relatives = obstacleOf(method) ? [] : relativesOf(project, method);
    const ranked = relatives
      .map((relative) => ({ relative, worth: worthWith([relative]) }))
      .sort((a, b) => b.worth - a.worth);
    const chosen: Method[] = [];
    for (const { relative: candidate } of ranked.filter(({ worth }) => worth > 0)) {
      if (worthWith([...chosen, candidate]) * 2 >= (ranked[0]?.worth ?? 0)) chosen.push(candidate);
    }
    return relatives.filter((relative) => chosen.includes(relative));
  });
}

/**
 * Whether the template would carry a value from hook to hook that it cannot type: a generic one that only some classes
 * have, or one whose type differs between them and narrows on the way.
 */
function isTangled(project: Project, { hooks }: Skeleton): boolean {
  const carried = new Set(
    hooks
      .flatMap(({ outputs }) => outputs)
      .filter((output) => hooks.some(({ inputs }) => inputs.includes(output))),
  );
  const narrows = (variable: Variable): boolean =>
    hooks
      .filter(({ inputs }) => inputs.includes(variable))
      .flatMap(({ fragments }) => fragments.map((fragment, index) => ({ fragment, index })))
      .some(({ fragment, index }) => {
        const [declaration, type] = [variable.declarations[index], variable.types[index]];
        const use =
          declaration && referencesTo(project, declaration).find((node) => isWithin(fragment.code, node));
        return (
          !!use &&
          !!type &&
          ts.isExpression(use) &&
          !project.checker.isTypeAssignableTo(type, typeAtStart(project, fragment, use))
        );
      });
  return [...carried].some((variable) =>
    variable.declarations.includes(undefined)
      ? variable.types.some((type) => mentionsTypeParameter(project.checker, type))
      : !areSameTypes(project, widest(project, variable.types)) && narrows(variable),
  );
}

export function targetOf(project: Project, { parent }: Method): string {
  return `${project.shown(pathOf(parent))}#${declaredName(parent)}`;
}

export function skeletonFor(
  project: Project,
  method: Method,
  names: readonly string[],
  allowsVariations = true,
): Skeleton {
  return project.rememberFor(`skeleton ${allowsVariations} with ${names.join()}`, method, () => {
    const obstacle = obstacleOf(method);
    if (obstacle) refuse(method, obstacle);
    const others = [...new Set(names.map((name) => siblingNamed(project, method, name)))].filter(
      (other) => other !== method,
    );
    if (others.length === 0)
      refuse(method, "A template needs a second class. Name one other than the method's own.");
    const skeleton = skeletonOf(project, [method, ...others], allowsVariations);
    const classes = listed(skeleton.methods.map(({ parent }) => subjectName(parent)));
    if (skeleton.steps.length === 0)
      refuse(
        method,
        `\`${nameText(method)}\` has no step in ${classes} that a base class could do for them.`,
      );
    return skeleton;
  });
}

function skeletonIfAny(project: Project, methods: Methods): Skeleton | undefined {
  return attempt(() => skeletonOf(project, methods));
}
