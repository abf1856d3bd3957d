import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { publicKeywordIn } from "../../engine/codegen/edits/members";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { parameterList } from "../../engine/codegen/signatures/parameter-list";
import { usesOf } from "../../engine/semantics/class-uses";
import { describeLimit } from "../../engine/semantics/constructor-access";
import { headAtCursor } from "../../engine/semantics/cursor";
import { isConcrete } from "../../engine/semantics/hierarchy";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import { constructorAccessOption, staticMethodOption } from "../../engine/session/constructor-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { docCommentOf } from "../../engine/syntax/comments";
import { refuse } from "../../engine/syntax/nodes";
import { type Constructor, constructorOf } from "../../engine/transforms/constructors/fields";
import type { ConstructorAccess } from "../../engine/transforms/constructors/narrow-constructor";
import {
  closedConstructorModifier,
  constructorAtCursor,
  factoryHead,
  fixedCallersOf,
  methodParameter,
  replaceConstructor,
} from "../../engine/transforms/constructors/rewrite";
import { SpecialisedBody } from "../../engine/transforms/constructors/specialised-body";
import { Split } from "../../engine/transforms/constructors/split";
import { calleeOf, callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { doesWork, hasComputedDefault, keepsDefault, movesComputation, movesWork } from "./work";

interface Options {
  readonly name: string;
  readonly constructor: ConstructorAccess;
}

export const slimConstructor = defineRefactoring<Constructor, Options>({
  id: "slim-constructor",
  title: "Move Constructor's Work to a Factory",
  kind: "rewrite",
  summary: "Moves a constructor's work into a static factory, so that it only stores.",
  offeredAt(cursor) {
    const node =
      headAtCursor(cursor, ts.isConstructorDeclaration)?.parent ?? headAtCursor(cursor, ts.isClassLike);
    const owner = node && isConcrete(node) ? constructorOf(node) : undefined;
    return owner !== undefined && doesWork(owner);
  },
  findTarget(cursor, project) {
    const owner = constructorAtCursor(cursor, project);
    if (!doesWork(owner))
      refuse(owner, `The constructor of \`${declaredName(owner.parent)}\` only stores values already.`);
    return owner;
  },
  options: {
    name: staticMethodOption(({ parent }) => parent),
    constructor: constructorAccessOption(
      ({ parent }) => parent,
      "Who may call the slim constructor; `auto` is private. Any other value also lets a published class change.",
    ),
  },
  plan(owner, { name, constructor }, draft) {
    requireKnownCallers(draft, owner, constructor !== "auto");
    const nested = new NestedEdits();
    const specialised = new SpecialisedBody(owner);
    const split = new Split(draft, owner, [specialised], nested);
    const [first] = split.division.tail;
    const fillsDefault = keepsDefault(split.division);
    if (!fillsDefault && !movesWork(split.division))
      refuse(
        first ?? owner,
        "The constructor's work needs the instance or its finished base, so it cannot run in a static method first.",
      );
    if (!fillsDefault && split.onlyForwards && !owner.parameters.some(hasComputedDefault))
      refuse(
        first ?? owner,
        `The constructor of \`${declaredName(owner.parent)}\` computes nothing from its parameters that a factory could take over.`,
      );
    if (!movesComputation(split.division))
      draft.note("The factory computes next to nothing, so the constructor may have been better as it was.");
    if (first)
      draft.note(
        `The constructor keeps its statements from \`${first.getText().split("\n", 1)[0]?.trim()}\` on, as they need the instance.`,
      );

    for (const site of innermostFirst(usesOf(draft.project, owner.parent).sites)) {
      if (
        !draft.rewrite(site, () => nested.add(site, callInPlaceOf(site, `${calleeOf(site)}.${name}`)), {
          isRequired: true,
        })
      )
        refuse(
          site,
          `Every \`new\` has to become a call of the factory, and this one cannot. ${draft.reasonFor(site)}`,
        );
    }
    split.adaptMembers();
    const signatureOf = (overload: ts.ConstructorDeclaration): { doc: string; parameters: string } => ({
      doc: docCommentOf(overload),
      parameters: parameterList(
        draft,
        overload.parameters.map((parameter) => methodParameter(parameter, nested.within(overload))),
        overload,
      ),
    });
    const factory = {
      ...factoryHead(draft, owner),
      ...signatureOf(owner),
      name,
      body: split.bodyOf(specialised),
      overloads: ownConstructorsOf(owner.parent)
        .filter((ownConstructor) => ownConstructor !== owner)
        .map(signatureOf),
    };
    const chosen = constructor === "public" ? publicKeywordIn(owner.parent) : `${constructor} `;
    const modifier = constructor === "auto" ? closedConstructorModifier(draft.project, owner) : chosen;
    replaceConstructor(draft, owner, [
      draft.render("slim-constructor/constructor", { modifier, ...split.constructorParts() }, owner.parent),
      draft.render("slim-constructor/factory", factory, owner.parent),
    ]);
    nested.applyTo(draft);
  },
});

/** Whoever still called the constructor would skip the work. Only the user, or an `@internal`, can vouch for a package's own users. */
function requireKnownCallers(draft: Draft, owner: Constructor, mayBreakPublished: boolean): void {
  const isInternal = [owner, owner.parent].some((node) =>
    /@(internal|hidden|ignore|private)\b/.test(docCommentOf(node)),
  );
  const limits = fixedCallersOf(draft.project, owner);
  const limit = limits.find(({ kind }) => kind !== "published") ?? limits[0];
  if (!limit) return;
  const reason = describeLimit(draft.project, owner.parent, limit);
  if ((mayBreakPublished || isInternal) && limit.kind === "published")
    return draft.note(`The constructor has changed, although ${reason}.`);
  const advice = limit.kind === "published" ? " Set `constructor` to change it all the same." : "";
  refuse(
    owner,
    `Not every caller of the constructor can be sent through a factory, and those left would skip its work: ${reason}.${advice}`,
  );
}
