import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { remove } from "../../engine/codegen/edits/statements";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import { hasNoEffects } from "../../engine/semantics/effects";
import { referencesTo } from "../../engine/semantics/references";
import { contains, isConst } from "../../engine/syntax/nodes";
import { mentions } from "../../engine/transforms/choices/scopes";
import type { ConstructionChoice } from "./choice";
import { typeAtStart } from "./input-types";

/**
 * Adds the constants through which the choice narrows another value, as in `const isFile = target.type === "file"`.
 * As parameters they would narrow nothing, so the factory computes them itself.
 */
export function withAliases(project: Project, choice: ConstructionChoice): ConstructionChoice {
  const { inputs } = capturesOf(project, choice.moved);
  const isNarrowed = (use: ts.Node): boolean =>
    ts.isExpression(use) && project.checker.getTypeAtLocation(use) !== typeAtStart(project, choice, use);
  const narrowed = inputs.filter(({ uses }) => uses.some(isNarrowed));
  const aliases = inputs.flatMap(({ declaration }) => {
    const variable = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
    if (!ts.isVariableDeclaration(variable) || !isConst(variable) || variable.type) return [];
    const { initializer, parent } = variable;
    const narrows = initializer && narrowed.some(({ name }) => mentions([initializer], name));
    const isTest =
      initializer && ts.isCallExpression(initializer) && project.checker.getResolvedSignature(initializer);
    const isRepeatable =
      initializer &&
      (hasNoEffects(project, initializer) || (isTest && project.checker.getTypePredicateOfSignature(isTest)));
    const isAlone = ts.isVariableDeclarationList(parent) && parent.declarations.length === 1;
    const isSimple = !ts.isBindingElement(declaration) || declaration.parent.elements.length === 1;
    const isFlag =
      declaration !== variable || !(project.checker.getTypeAtLocation(variable).flags & ts.TypeFlags.Object);
    return narrows && isRepeatable && isAlone && isSimple && isFlag && ts.isVariableStatement(parent.parent)
      ? parent.parent
      : [];
  });
  aliases.sort((a, b) => a.pos - b.pos);
  return aliases.length > 0 ? { ...choice, aliases, moved: [...aliases, ...choice.moved] } : choice;
}

/** Removes the aliases that only the choice used. */
export function removeAliases(draft: Draft, { aliases = [], moved }: ConstructionChoice): void {
  for (const alias of aliases) {
    const [variable] = alias.declarationList.declarations;
    const declaration = variable && !ts.isIdentifier(variable.name) ? variable.name.elements[0] : variable;
    const uses = declaration ? referencesTo(draft.project, declaration) : [];
    if (uses.every((use) => moved.some((part) => contains(part, use)))) remove(draft, alias);
  }
}
