import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { removeOrphans } from "../../engine/codegen/edits/orphans";
import type { Forwarder } from "../../engine/patterns/factories/forwarder";
import { reasonNotToEdit } from "../../engine/semantics/class-uses";
import { declarationAt, declaredName } from "../../engine/semantics/symbols";
import { defineRefactoring } from "../../engine/session/refactoring";
import { contains, descendants, isStatic, refuse } from "../../engine/syntax/nodes";
import { inlineCall } from "./call";
import { closeEmptyBody, openConstructor, removeFactory } from "./removal";
import { forwarderNamed, forwardersAtCursor, isOnForwarder, type Target } from "./target";
import { inlineTracedCall } from "./traced-call";
import { entryOffering, hiddenNeedFor, overrideReachedBy, usersOf } from "./users";

interface Options {
  readonly name: string;
  readonly declaration: "auto" | "keep" | "remove";
}

export const inlineFactory = defineRefactoring<Target, Options>({
  id: "inline-factory",
  title: "Inline Factory",
  kind: "rewrite",
  summary: "Takes away a factory that only forwards to `new`, and so earns nothing.",
  offeredAt: isOnForwarder,
  findTarget: forwardersAtCursor,
  options: {
    name: {
      kind: "choice",
      title: "Factory",
      description: "Which factory to inline, where the class, object or file has several.",
      default: "the one at the cursor",
      asked: ({ target }) => target.candidates.length > 1,
      candidates: ({ target }) => target.candidates.map(({ holder }) => ({ value: declaredName(holder) })),
      suggest: ({ target }) => (target.meant ? declaredName(target.meant.holder) : ""),
      check: (name, { target }) => void (target.traced ?? forwarderNamed(target, name)),
    },
    declaration: {
      kind: "choice",
      title: "The factory itself",
      description: "What becomes of the factory once its calls are inlined.",
      choices: [
        { value: "auto", detail: "It goes, unless something still needs it or the package publishes it" },
        { value: "keep", detail: "It stays" },
        { value: "remove", detail: "It goes, even if the package publishes it" },
      ],
      asked: ({ project, target, options }) =>
        !target.traced && entryOffering(project, forwarderNamed(target, options.name)) !== undefined,
    },
  },
  plan(candidates, { name, declaration }, draft) {
    if (candidates.traced) {
      if (declaration === "remove")
        refuse(candidates.traced.call, "Only this call can be inlined, so the factory cannot be removed.");
      return inlineTracedCall(draft, candidates.traced);
    }
    const target = forwarderNamed(candidates, name);
    const { project } = draft;
    const { holder, constructed } = target;
    const { calls, importsAndExports, others } = usersOf(project, target);
    const work = descendants(target.code, ts.isBlock).find(({ statements }) => statements.length > 2);
    if (work && calls.length > 1)
      draft.note(
        `The callback in \`${name}\` has work of its own, which each of its ${calls.length} calls repeats.`,
      );
    const nested = new NestedEdits();
    const inlined = innermostFirst(calls).filter((call) =>
      draft.rewrite(call, () => rewriteCall(draft, target, call, nested), { changesType: true }),
    );
    nested.applyTo(draft);
    for (const use of others) draft.skip(use, `It uses \`${name}\` without calling it.`);

    const entry = declaration === "auto" ? entryOffering(project, target) : undefined;
    const need =
      (draft.skipped.length > 0 ? "it is still in use" : undefined) ??
      hiddenNeedFor(project, target) ??
      (entry && `it is published through ${project.shown(entry)} (\`declaration: remove\` overrules that)`) ??
      (declaration === "keep"
        ? undefined
        : draft.tentatively(() => removeFactory(draft, target, importsAndExports, inlined))?.message);
    if (need && declaration === "remove") refuse(holder, `\`${name}\` cannot be removed: ${need}.`);
    if (need && calls.length + others.length === 0)
      refuse(holder, `Nothing calls \`${name}\` directly, and ${need}.`);
    if (need && declaration === "auto") draft.note(`\`${name}\` stays: ${need}.`);

    const isOwnClass = constructed.kind === ts.SyntaxKind.ThisKeyword && isStatic(holder);
    const product = isOwnClass ? holder.parent : declarationAt(project, constructed);
    if (product && ts.isClassLike(product))
      openConstructor(draft, target, product, inlined, !need && declaration !== "keep");
    if (ts.isClassLike(holder.parent)) closeEmptyBody(draft, holder.parent);
    removeOrphans(draft);
  },
});

function rewriteCall(draft: Draft, target: Forwarder, call: ts.CallExpression, nested: NestedEdits): void {
  const { project } = draft;
  if (!project.isEditable(call)) refuse(call, reasonNotToEdit(project, call));
  if (contains(target.code, call)) refuse(call, "The factory calls itself here.");
  const override = overrideReachedBy(project, target, call);
  if (override) refuse(call, `It may reach the subclass's own method (${project.where(override)}).`);
  inlineCall(draft, target, call, nested);
}
