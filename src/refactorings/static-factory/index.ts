import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers, lastOfHead, publicKeywordIn } from "../../engine/codegen/edits/members";
import { refer } from "../../engine/codegen/imports/refer";
import { typeArgumentsTowards, withTypeArguments } from "../../engine/codegen/printing/supertypes";
import { constructionOf } from "../../engine/codegen/signatures/construction";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import {
  type ClassNode,
  instanceTypeOf,
  supertypesOf,
  type TypeDeclaration,
} from "../../engine/semantics/hierarchy";
import { declaredName } from "../../engine/semantics/symbols";
import { concreteClassAtCursor, isOnConstruction, typeNamed } from "../../engine/semantics/targets";
import { needForOwnType } from "../../engine/semantics/type-flow";
import { constructorAccessOption, staticMethodOption } from "../../engine/session/constructor-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { isInJavaScript, refuse } from "../../engine/syntax/nodes";
import { removeMovedDocs, withoutProse } from "../../engine/transforms/constructor-docs";
import {
  type ConstructorAccess,
  narrowConstructor,
} from "../../engine/transforms/constructors/narrow-constructor";
import { calleeOf, callInPlaceOf, listOddSites } from "../../engine/transforms/rewrite-sites";

interface Options {
  readonly name: string;
  readonly returns: string;
  readonly constructor: ConstructorAccess;
}

export const staticFactory = defineRefactoring<ClassNode, Options>({
  id: "static-factory",
  title: "Introduce Static Factory Method",
  kind: "rewrite",
  summary: "Gives creation a name and one place, to cache, validate or pick a subclass in.",
  offeredAt: isOnConstruction,
  findTarget: concreteClassAtCursor,
  options: {
    name: staticMethodOption((node) => node),
    returns: {
      kind: "choice",
      title: "Return type",
      description:
        "A base class or interface to return. Sites that need the class itself are left and listed.",
      default: "the class",
      asked: ({ project, target }) => !isInJavaScript(target) && ownSupertypes(project, target).length > 0,
      candidates: ({ project, target }) => [
        { value: "", label: declaredName(target) },
        ...ownSupertypes(project, target).map((type) => ({ value: declaredName(type) })),
      ],
      check: (returns, { project, target }) => void (returns && returnedType(project, target, returns)),
    },
    constructor: constructorAccessOption((node) => node),
  },
  plan(target, { name, returns, constructor }, draft) {
    const { project } = draft;
    const returned = returns ? returnedType(project, target, returns) : undefined;
    for (const site of usesOf(project, target).sites) {
      const rewrite = (): void => {
        const need = returned && needForOwnType(project, site, instanceTypeOf(project, returned));
        if (need) refuse(site, need);
        draft.apply(site.getSourceFile(), callInPlaceOf(site, `${calleeOf(site)}.${name}`));
      };
      draft.rewrite(site, rewrite, { changesType: returned !== undefined });
    }
    listOddSites(draft, target);
    const access = narrowConstructor(draft, target, constructor);

    // The constructor's doc comment belongs where its callers now look.
    const takesDocs = access !== "public" && !isInJavaScript(target);
    const documented = constructionOf(draft, target, target);
    const construction = takesDocs ? documented : withoutProse(documented, isInJavaScript(target));
    const returnType = returned
      ? returnTypeCode(draft, target, returned, returns)
      : construction.instanceType;
    const code = draft.render(
      "static-factory/method",
      { ...construction, name, returnType, modifier: publicKeywordIn(target) },
      target,
    );
    if (takesDocs) removeMovedDocs(draft, target, code);
    draft.highlights.length = 0;
    addMembers(draft, target, code, lastOfHead(target));
  },
});

function ownSupertypes(project: Project, target: ClassNode): TypeDeclaration[] {
  return supertypesOf(project, target).filter((type) => !project.isLibrary(type.getSourceFile()));
}

/** `text` is a name, which may come with type arguments. The class itself is no change. */
function returnedType(project: Project, target: ClassNode, text: string): TypeDeclaration | undefined {
  const name = text.replace(/<.*/s, "").trim();
  const declared = supertypesOf(project, target).find((type) => declaredName(type) === name);
  const type = declared ?? typeNamed(project, name, target);
  if (type === target) return undefined;
  if (isInJavaScript(target)) refuse(target, "JavaScript has no return types.");
  const fits = type.typeParameters
    ? text.includes("<") || supertypesOf(project, target).includes(type)
    : project.checker.isTypeAssignableTo(instanceTypeOf(project, target), instanceTypeOf(project, type));
  if (!declared && !fits)
    refuse(target, `\`${declaredName(target)}\` neither extends nor implements \`${name}\`.`);
  return type;
}

function returnTypeCode(draft: Draft, target: ClassNode, returned: TypeDeclaration, text: string): string {
  const name = refer(draft, returned, target, "type");
  const given = /<.*/s.exec(text)?.[0];
  return given
    ? name + given
    : withTypeArguments(
        name,
        returned.typeParameters && typeArgumentsTowards(draft, target, returned, target),
      );
}
