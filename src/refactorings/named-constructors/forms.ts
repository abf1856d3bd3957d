// The two results: the cases move out of the constructor, or it stays as it is and the methods call it.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { removeOrphans } from "../../engine/codegen/edits/orphans";
import { refer } from "../../engine/codegen/imports/refer";
import { constantCode } from "../../engine/codegen/printing/constants";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import { parameterList } from "../../engine/codegen/signatures/parameter-list";
import { usesOf } from "../../engine/semantics/class-uses";
import { freeStaticName } from "../../engine/semantics/member-names";
import { docCommentOf, withDocTags } from "../../engine/syntax/comments";
import { isBinding } from "../../engine/syntax/identifiers";
import { contains, enclosingFunction, isInJavaScript, refuse } from "../../engine/syntax/nodes";
import { narrowConstructor } from "../../engine/transforms/constructors/narrow-constructor";
import { factoryHead, replaceConstructor } from "../../engine/transforms/constructors/rewrite";
import type { SpecialisedBody } from "../../engine/transforms/constructors/specialised-body";
import { Split } from "../../engine/transforms/constructors/split";
import { takeDocComment, toolTagsOf } from "../../engine/transforms/members/docs";
import { calleeOf, callInPlaceOf, listOddSites } from "../../engine/transforms/rewrite-sites";
import type { Case, Cases } from "./cases";
import { dispatcherCode } from "./dispatcher";
import type { Naming } from "./names";
import { withNamedParameters } from "./parameters";
import { callOfCase } from "./sites";

type Namings = ReadonlyMap<Case, Naming>;

export function moveCasesOut(draft: Draft, all: Cases, namings: Namings): void {
  const { project } = draft;
  const { owner, cases, caseOf, dispatch } = all;
  const node = owner.parent;
  const nested = new NestedEdits();
  const hasComputedFlag = usesOf(project, node).sites.some((site) => !caseOf.has(site));
  const named = cases.map((current) => {
    const isInline = hasComputedFlag && !needsMethod(all, current, namings);
    return isInline
      ? { current, isInline, specialised: current.specialised, parameters: [] }
      : {
          current,
          isInline,
          ...withNamedParameters(draft, current, all, namings.get(current)?.parameters ?? []),
        };
  });
  for (const { specialised } of named) requireSeparable(specialised);
  const split = new Split(
    draft,
    owner,
    named.map(({ specialised }) => specialised),
    nested,
  );

  const dispatcher = freeStaticName(
    project,
    node,
    [...namings.values()].map(({ name }) => name),
  );
  let isDispatched = false;
  for (const site of innermostFirst(usesOf(project, node).sites)) {
    const current = caseOf.get(site);
    const direct =
      current &&
      !draft.constraints.sitesToLeave.has(site) &&
      callOfCase(project, site, current, namings.get(current)?.name ?? "");
    if (direct) {
      draft.rewrite(site, () => nested.add(site, direct), { isRequired: true });
      continue;
    }
    if (!dispatch) refuse(site, `The call at ${project.where(site)} fits none of the methods.`);
    nested.add(site, callInPlaceOf(site, `${calleeOf(site)}.${dispatcher}`));
    draft.rewrittenSites.push(site);
    isDispatched = true;
  }
  split.adaptMembers();
  const head = factoryHead(draft, owner);
  const inlined = new Map(
    named.flatMap(({ current, isInline, specialised }) =>
      isInline ? [[current, split.bodyOf(specialised)] as const] : [],
    ),
  );
  const methods = named
    .filter(({ isInline }) => !isInline)
    .map(({ current, specialised, parameters }) => {
      const doc = current.signature === owner ? typesInDoc(current, specialised) : docOfOverload(current);
      const data = {
        ...head,
        name: namings.get(current)?.name,
        doc,
        parameters: parameterList(draft, parameters, owner),
        body: split.bodyOf(specialised),
      };
      return draft.render("named-constructors/method", data, node);
    });
  const constructor = { doc: isDispatched ? "" : summaryOf(owner), ...split.constructorParts() };
  replaceConstructor(draft, owner, [
    draft.render("named-constructors/constructor", constructor, node),
    ...methods,
    ...(dispatch && isDispatched
      ? [dispatcherCode(draft, all, dispatch, dispatcher, { namings, inlined }, nested)]
      : []),
  ]);
  if (isDispatched) draft.note(`\`${dispatcher}\` takes the calls whose case is only known at run time.`);
  nested.applyTo(draft);
  removeOrphans(draft);
}

/** A leftover that only a computed flag reaches has no use for a name, unless the user gave it one. */
function needsMethod({ caseOf, cases }: Cases, current: Case, namings: Namings): boolean {
  const naming = namings.get(current);
  return (
    !current.isLeftover ||
    cases.length === 1 ||
    [...caseOf.values()].includes(current) ||
    !current.preferredNames.includes(naming?.name ?? "") ||
    !!naming?.parameters.length
  );
}

export function forwardToCases(draft: Draft, all: Cases, namings: Namings): void {
  const { project } = draft;
  const { owner, cases, caseOf } = all;
  const node = owner.parent;
  const className = refer(draft, node, node);
  const typeArguments = node.typeParameters
    ? `<${node.typeParameters.map(({ name }) => name.text).join(", ")}>`
    : "";
  const forwarding = new Map(
    cases
      .filter(({ signature, constants }) => signature !== owner || constants.size > 0)
      .filter((current) => needsMethod(all, current, namings))
      .map((current): [Case, Case] => [
        current,
        {
          ...current,
          taken: [...current.signature.parameters.keys()].filter(
            (position) => !current.constants.has(position),
          ),
        },
      ]),
  );
  const nested = new NestedEdits();
  for (const site of innermostFirst(usesOf(project, node).sites)) {
    draft.rewrite(site, () => {
      const current = caseOf.get(site);
      const target = current && forwarding.get(current);
      const edits = current && target && callOfCase(project, site, target, namings.get(current)?.name ?? "");
      nested.add(
        site,
        edits ||
          refuse(site, "Which case it is shows only at run time, so it goes on calling the constructor."),
      );
    });
  }
  nested.applyTo(draft);
  listOddSites(draft, node);
  const isOpen = narrowConstructor(draft, node, "auto") === "public";
  // The comment stands once, where callers will look.
  const docFor = (current: Case): string => {
    if (isOpen) return toolTagsOf(current.signature);
    takeDocComment(draft, current.signature);
    return docOfOverload(current);
  };
  const methods = [...forwarding.keys()].map((current) => {
    const signature = project.checker.getSignatureFromDeclaration(current.signature);
    const forwarded = signature ? forwardedParameters(draft, signature, node, [className]) : [];
    const chosen = namings.get(current)?.parameters ?? [];
    const open = forwarded.filter((_, position) => !current.constants.has(position));
    const renamed = (text: string, index: number): string =>
      text.replace(open[index]?.name ?? "", (name) => chosen[index] ?? name);
    const values = forwarded.map((parameter, position) => {
      const constant = current.constants.get(position);
      return constant
        ? constantCode(draft, constant, node)
        : renamed(parameter.passed, open.indexOf(parameter));
    });
    const data = {
      ...factoryHead(draft, owner),
      name: namings.get(current)?.name,
      doc: current.signature === owner ? "" : docFor(current),
      parameters: open.map(({ declared }, index) => renamed(declared, index)).join(", "),
      body: `return new ${className}${typeArguments}(${values.join(", ")});`,
    };
    return draft.render("named-constructors/method", data, node);
  });
  addMembers(draft, node, methods.join("\n\n"), owner);
  removeOrphans(draft);
}

/** Refuses code that would mean something else out of its blocks, or in a method with other parameters. */
function requireSeparable(specialised: SpecialisedBody): void {
  const { owner, steps, alive } = specialised;
  const names = [...alive].filter(ts.isIdentifier);
  const counted = names.find((name) => name.text === "arguments" && enclosingFunction(name) === owner);
  if (counted) refuse(counted, "It reads `arguments`.");
  for (const name of names.filter(isBinding)) {
    const step = steps.find((node) => contains(node, name));
    const isLifted =
      step &&
      step.parent !== owner.body &&
      (name.parent === step || ts.findAncestor(name, ts.isStatement) === step);
    const rival =
      isLifted &&
      names.find(
        (other) =>
          other.text === name.text &&
          !contains(step.parent, other) &&
          !contains(name.parent.parent, other) &&
          !ts.isPropertyAccessExpression(other.parent),
      );
    if (rival && !ts.isCaseOrDefaultClause(step.parent))
      refuse(name, `\`${name.text}\` means one thing in a branch and another outside it.`);
  }
}

/** Without the tags of the arguments that the case fixes. */
function docOfOverload({ signature, constants }: Case): string {
  const fixed = [...constants.keys()].map((position) => signature.parameters[position]?.name.getText());
  return docCommentOf(signature).replace(
    /^[ \t]*\* @param (?:\{.*?\} )?([\w$]+).*\n(?:[ \t]*\*(?!\/| *@).*\n)*/gm,
    (tag, name: string) => (fixed.includes(name) ? "" : tag),
  );
}

/** The doc comment without its tags, which describe parameters that are gone. */
function summaryOf(owner: ts.ConstructorDeclaration): string {
  const doc = ts.getJSDocCommentsAndTags(owner).findLast(ts.isJSDoc);
  const lines = ts.getTextOfJSDocComment(doc?.comment)?.split(/\r?\n/) ?? [];
  return withDocTags("", lines);
}

/** In JavaScript the tags hold the types, so those of a case's parameters go along. */
function typesInDoc({ taken }: Case, specialised: SpecialisedBody): string {
  const { owner } = specialised;
  const tags = owner.parameters.flatMap((parameter, position) => {
    const [tag] =
      isInJavaScript(owner) && taken.includes(position) ? ts.getJSDocParameterTags(parameter) : [];
    const name = specialised.codeFor(parameter);
    return tag?.typeExpression
      ? `@param ${tag.typeExpression.getText()} ${tag.isBracketed ? `[${name}]` : name}`
      : [];
  });
  return withDocTags("", tags);
}
