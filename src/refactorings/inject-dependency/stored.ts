// What the methods need is kept in a field: a singleton, or a function for what was built per call.
import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { styled } from "../../engine/codegen/edits/statements";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { privateNameIn } from "../../engine/codegen/signatures/names";
import { prefersParameterProperties } from "../../engine/codegen/signatures/parameter-properties";
import { type Creation, likeCreations, memberHolding, obstacleToThis } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { mayRunAtOnce } from "../../engine/semantics/callees";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { memberClash } from "../../engine/semantics/member-names";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { lookUp } from "../../engine/semantics/symbols";
import { docCommentOf } from "../../engine/syntax/comments";
import { contains, isInJavaScript, isStatic, isWithin, nameText, refuse } from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import { definesFields, type Initialised } from "../../engine/transforms/constructors/fields";
import { Creator } from "../../engine/transforms/creator";
import { bindUses, requireBindable } from "../../engine/transforms/members/bind-uses";
import { needsPrivateName } from "../../engine/transforms/members/storage";
import { callersOf, passAtCallers } from "./callers";
import { addParameter } from "./constructor";
import { factoryFor } from "./factory";
import { moveInitialValues } from "./fields";
import { type Singleton, singletonCode, usesIn } from "./singletons";
import type { Injection, Target } from "./target";
import { earlyCallerOf, fieldsToMove, isBuiltOnce, reachesAny } from "./timing";
import { annotationFor } from "./types";

/** The forms of the parameter. */
interface Declaration {
  readonly annotation: string;
  /** What follows the name, up to the end of the default value. */
  withDefault(): string;
  valueAt(caller: ts.Node): string;
}

interface Stored<Site> {
  readonly sites: readonly Site[];
  /** JSON leaves a function out. */
  readonly isFunction: boolean;
  /** Refuses a site that cannot use it. */
  editsAt(site: Site, access: string): TextEdit[];
  declare(rewritten: readonly Site[], isRepeated: boolean): Declaration;
}

export function injectFactory(draft: Draft, target: Target<ClassNode, Creation>, injection: Injection): void {
  const { project } = draft;
  const { site, owner } = target;
  const sites = likeCreations(project, site).filter((like) => like === site || !isBuiltOnce(like));
  const reachable = sites.filter((like) => !obstacleAt(project, owner, like, injection.name));
  const creator = new Creator(draft, owner, site, reachable);
  injectStored(draft, target, injection, {
    sites,
    isFunction: true,
    editsAt: (like, access) =>
      creator.sites.includes(like)
        ? creator.callAt(like, access)
        : refuse(like, "It passes or gets other types."),
    declare: (rewritten, isRepeated) =>
      factoryFor(draft, target, creator, rewritten, { name: injection.name, isRepeated }),
  });
}

export function injectSingleton(
  draft: Draft,
  target: Target<ClassNode, Singleton>,
  injection: Injection,
): void {
  const { site, owner } = target;
  injectStored(draft, target, injection, {
    sites: usesIn(draft.project, owner, site),
    isFunction: false,
    editsAt: (use, access) => [substitution(use, access)],
    declare(rewritten) {
      const annotation = annotationFor(draft, target, injection.name, rewritten);
      return {
        annotation,
        withDefault: () => `${annotation} = ${singletonCode(draft, site, injection.name)}`,
        valueAt: (caller) => copyCode(draft, site, caller),
      };
    },
  });
}

function injectStored<Site extends ts.Expression>(
  draft: Draft,
  { site, owner }: Target<ClassNode, Site>,
  { name, isAtCallers, position }: Injection,
  stored: Stored<Site>,
): void {
  const { project } = draft;
  const isInConstructor = (use: Site): boolean => ts.isConstructorDeclaration(memberHolding(use));
  const usesHashes =
    !stored.sites.every(isInConstructor) && needsPrivateName(project, owner, stored.isFunction);
  const marked = privateNameIn(owner, name);
  const field = usesHashes ? `#${name}` : memberClash(project, owner, marked, "instance") ? name : marked;
  const nested = new NestedEdits();
  const rewritten = innermostFirst(stored.sites).filter((use) =>
    draft.rewrite(
      use,
      () => {
        const obstacle = obstacleAt(project, owner, use, name);
        if (obstacle) refuse(use, obstacle);
        requireBindable(project, memberHolding(use), contains(memberHolding(use), site));
        nested.add(use, stored.editsAt(use, isInConstructor(use) ? name : `this.${field}`));
      },
      { isRequired: use === site },
    ),
  );
  if (!rewritten.includes(site)) refuse(site, draft.reasonFor(site));
  bindUses(draft, rewritten.map(memberHolding));
  const isKept = !rewritten.every(isInConstructor);
  const isProperty = isKept && field === name && prefersParameterProperties(project, owner);
  const isAssigned = isKept && !isProperty;
  const declaration = stored.declare(rewritten, isAssigned || ownConstructorsOf(owner).length > 1);
  const { annotation } = declaration;
  if (isAtCallers)
    passAtCallers(draft, callersOf(project, owner), position, nested, (caller) =>
      declaration.valueAt(caller),
    );

  const users = rewritten.flatMap((use) => nameText(memberHolding(use)) ?? []);
  const isEarly = (initialised: Initialised): boolean =>
    rewritten.some((use) => contains(initialised, use) && mayRunAtOnce(use, initialised)) ||
    reachesAny(project, owner, initialised, users);
  const moved = isProperty && !definesFields(project, owner) ? [] : fieldsToMove(project, owner, isEarly);
  if (isAssigned && (usesHashes || !isInJavaScript(owner))) {
    const code = styled(draft, `${usesHashes ? "" : "private "}readonly ${field}${annotation};`, owner);
    const fields = owner.members.filter((_, index) =>
      owner.members.slice(0, index + 1).every(ts.isPropertyDeclaration),
    );
    const last = fields.findLast((member) => !isStatic(member)) ?? fields.at(-1);
    addMembers(draft, owner, code, last, { blankLine: !last || isStatic(last) || docCommentOf(last) !== "" });
  }
  addParameter(draft, owner, {
    declared: `${isProperty ? "private readonly " : ""}${name}${isAtCallers ? annotation : declaration.withDefault()}`,
    typed: `${name}?${annotation}`,
    position,
    mayFollowStores: moved.length === 0,
    statements: [
      ...(isAssigned ? [`this.${field} = ${name};`] : []),
      ...moveInitialValues(draft, owner, moved, nested),
    ],
  });
  nested.applyTo(draft);
}

/** Why code cannot use what is injected, as a sentence. */
function obstacleAt(project: Project, owner: ClassNode, site: ts.Node, name: string): string | undefined {
  const member = memberHolding(site);
  if (member.parent !== owner) return "It is in another class.";
  if (ts.isConstructorDeclaration(member)) {
    if (isWithin(member.parameters, site)) return "It is a default value of the constructor.";
    const hiding = lookUp(project, name, site)?.valueDeclaration;
    return hiding && contains(member, hiding) ? `\`${name}\` means something else here.` : undefined;
  }
  if (contains((member as ts.NamedDeclaration).name ?? site.getSourceFile().endOfFileToken, site))
    return "It is part of a member's name.";
  const caller = earlyCallerOf(project, owner, [nameText(member) ?? ""]);
  return caller
    ? `A base class may run it while it constructs the object (${project.where(caller)}), before the parameter is stored.`
    : obstacleToThis(site);
}
