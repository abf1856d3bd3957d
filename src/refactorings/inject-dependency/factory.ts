// What was built per call is injected as a function.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { styled } from "../../engine/codegen/edits/statements";
import { parameterList } from "../../engine/codegen/signatures/parameter-list";
import { widthOf } from "../../engine/codegen/templates/restyle";
import { type Creation, likeCreations, memberHolding, obstacleToThis } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { mayRunAtOnce } from "../../engine/semantics/callees";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { lookUp } from "../../engine/semantics/symbols";
import { indentOf } from "../../engine/syntax/code";
import { contains, isInJavaScript, nameText, pathOf, refuse } from "../../engine/syntax/nodes";
import { definesFields, type Initialised } from "../../engine/transforms/constructors/fields";
import { abstractionOf, Creator } from "../../engine/transforms/creator";
import { bindUses, requireBindable } from "../../engine/transforms/members/bind-uses";
import { needsPrivateName } from "../../engine/transforms/members/storage";
import { passAtCallers } from "./callers";
import { addParameter, allowsParameterProperties } from "./constructor";
import { moveInitialValues } from "./fields";
import type { Injection, Target } from "./target";
import { earlyCallerOf, fieldsToMove, isBuiltOnce, reachesAny } from "./timing";

export function injectFactory(
  draft: Draft,
  { site, owner }: Target,
  { name, isAtCallers, position }: Injection,
): void {
  const { project } = draft;
  const like = likeCreations(project, site).filter(
    (likeCreation) => likeCreation === site || !isBuiltOnce(likeCreation),
  );
  const obstacle = obstacleAt(project, owner, site, name);
  if (obstacle) refuse(site, obstacle);
  const creator = new Creator(
    draft,
    owner,
    site,
    like.filter((creation) => !obstacleAt(project, owner, creation, name)),
  );
  const isInConstructor = (creation: Creation): boolean =>
    ts.isConstructorDeclaration(memberHolding(creation));
  const usesHashes = !like.every(isInConstructor) && needsPrivateName(project, owner);
  const field = usesHashes ? `#${name}` : name;
  const nested = new NestedEdits();
  const rewritten = innermostFirst(like).filter((creation) =>
    draft.rewrite(creation, () => {
      if (!creator.sites.includes(creation))
        refuse(creation, obstacleAt(project, owner, creation, name) ?? "It passes or gets other types.");
      requireBindable(project, memberHolding(creation), contains(memberHolding(creation), site));
      nested.add(creation, creator.callAt(creation, isInConstructor(creation) ? name : `this.${field}`));
    }),
  );
  if (!rewritten.includes(site)) refuse(site, draft.reasonFor(site));
  bindUses(draft, rewritten.map(memberHolding));

  const abstraction = abstractionOf(project, site, rewritten);
  const returnType = creator.returnType(
    abstraction && mayTryBetterForm(draft, owner) ? abstraction : undefined,
  );
  const generics = pathOf(owner).endsWith(".tsx")
    ? creator.typeParameters.replace(/^<([\w$]+)>$/, "<$1,>")
    : creator.typeParameters;
  const annotation =
    returnType &&
    `: ${generics}(${creator.parameters.map(({ typed }) => typed).join(", ")}) => ${returnType}`;
  const valueAt = (at: ts.Node): string => {
    const isTyped = generics && at === owner;
    const head = creator.parameters.map(({ typed, passed }) => (isTyped ? typed : passed)).join(", ");
    return `${isTyped ? generics : ""}(${head}) => ${creator.construction(at)}`;
  };
  if (isAtCallers) passAtCallers(draft, owner, position, nested, valueAt);

  const isKept = !rewritten.every(isInConstructor);
  const isProperty = isKept && !usesHashes && allowsParameterProperties(project, owner);
  const users = rewritten.flatMap((creation) => nameText(memberHolding(creation)) ?? []);
  const isEarly = (initialised: Initialised): boolean =>
    rewritten.some((creation) => contains(initialised, creation) && mayRunAtOnce(creation, initialised)) ||
    reachesAny(project, owner, initialised, users);
  const moved = isProperty && !definesFields(project, owner) ? [] : fieldsToMove(project, owner, isEarly);
  const isAssigned = isKept && !isProperty;
  if (isAssigned && (usesHashes || !isInJavaScript(owner))) {
    const declaration = styled(
      draft,
      `${usesHashes ? "" : "private "}readonly ${field}${annotation};`,
      owner,
    );
    const last = owner.members.findLast((_, index) =>
      owner.members.slice(0, index + 1).every(ts.isPropertyDeclaration),
    );
    addMembers(draft, owner, declaration, last, { blankLine: !last });
  }
  const head = `${isProperty ? "private readonly " : ""}${name}${annotation}`;
  addParameter(draft, owner, {
    declared: fitted(draft, owner, head, creator, isAtCallers ? "" : valueAt(owner)),
    typed: `${name}?${annotation}`,
    position,
    statements: [
      ...(isAssigned ? [`this.${field} = ${name};`] : []),
      ...moveInitialValues(draft, owner, moved, nested),
    ],
  });
  nested.applyTo(draft);
}

/** The parameter with its default value, broken behind the arrow and in its type's own list if it is too long for a line. */
function fitted(
  draft: Draft,
  owner: ClassNode,
  head: string,
  { parameters }: Creator,
  value: string,
): string {
  const { indent, lineWidth, trailingCommas } = draft.styleAt(owner);
  const room = lineWidth - widthOf(indentOf(owner) + indent + indent) - ",".length;
  const whole = value ? `${head} = ${value}` : head;
  if (whole.length <= room) return whole;
  const items = parameters.map(({ typed }) => typed);
  const arrow = value ? whole.lastIndexOf(" => ") + " =>".length : whole.length;
  const list = parameterList(draft, items, owner, true).replace(/,\n$/, trailingCommas ? "$&" : "\n");
  const start =
    arrow > room && items.length > 0
      ? whole.slice(0, arrow).replace(`(${items.join(", ")})`, () => `(${list})`)
      : whole.slice(0, arrow);
  const body = whole.slice(arrow).trim();
  const fits = start.length - start.lastIndexOf("\n") + body.length <= room;
  return body ? `${start}${fits ? " " : `\n${indent}`}${body}` : start;
}

/** Why a creation cannot use the injected function, as a sentence. */
function obstacleAt(project: Project, owner: ClassNode, site: Creation, name: string): string | undefined {
  const member = memberHolding(site);
  if (ts.isConstructorDeclaration(member)) {
    if (member.parameters.some((parameter) => contains(parameter, site)))
      return "It is a default value of the constructor.";
    const hiding = lookUp(project, name, site)?.valueDeclaration;
    return hiding && contains(member, hiding) ? `\`${name}\` means something else here.` : undefined;
  }
  const caller = earlyCallerOf(project, owner, [nameText(member) ?? ""]);
  return caller
    ? `A base class may run it while it constructs the object (${project.where(caller)}), before the function is stored.`
    : obstacleToThis(site);
}
