import type { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { attempt, UsageError } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { headAtCursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { memberClash } from "../../engine/semantics/member-names";
import { declaredName } from "../../engine/semantics/symbols";
import type { OptionContext } from "../../engine/session/options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { count } from "../../engine/session/summary";
import { requireDeclarationName, requireMemberName } from "../../engine/syntax/names";
import { isStatic, nameText, pathOf, refuse } from "../../engine/syntax/nodes";
import { baseNamesFor, defaultBasePath, destinationOf, reusableBase } from "./base";
import { hookNamesFor } from "./hook-names";
import { pullUp } from "./pull-up";
import { isMethod, type Method, relativesOf } from "./siblings";
import { extractHook, singleHookOf, statementsAt } from "./single-hook";
import type { Skeleton } from "./skeleton";
import { methodAt, siblingsOf, skeletonFor, targetOf } from "./target";

interface Target {
  readonly method: Method;
  /** The statements that are to be one hook of the method's own class. */
  readonly selected: readonly ts.Statement[];
  /** Whether they were selected as such, and not just the line by which the method was named. */
  readonly isSelection: boolean;
}

interface Options {
  readonly with: readonly string[];
  readonly name: string;
  readonly hooks: readonly string[];
  readonly file: string;
}

type Context = OptionContext<Target, Options>;

export const templateMethod = defineRefactoring<Target, Options>({
  id: "template-method",
  title: "Form Template Method",
  kind: "extract",
  summary: "Moves the steps that sibling classes share to a base class, with hooks.",
  offeredAt(cursor) {
    const method = nodeAtCursor(cursor, isMethod);
    if (!method || isStatic(method)) return false;
    const isRelated = method.parent.heritageClauses !== undefined && method.body.statements.length > 1;
    return (
      statementsAt(cursor, method).length > 0 || (isRelated && headAtCursor(cursor, isMethod) === method)
    );
  },
  findTarget(cursor, project) {
    const method = methodAt(cursor, project);
    if (isStatic(method))
      refuse(method, `\`${nameText(method)}\` is static, so subclasses cannot fill in its steps.`);
    const selected = statementsAt(cursor, method);
    return { method, selected, isSelection: selected.length > 0 && cursor.selection !== undefined };
  },
  options: {
    with: {
      kind: "list",
      title: "Sibling classes",
      description: "The other classes that have the method, as names or targets.",
      hint: "The other classes that have the method.",
      default: "those with the same base or interface, and steps in common",
      asked: ({ project, target }) => !target.isSelection && relativesOf(project, target.method).length > 0,
      candidates: ({ project, target }) =>
        relativesOf(project, target.method).map((relative) => ({
          value: targetOf(project, relative),
          label: declaredName(relative.parent),
        })),
      suggest: ({ project, target }) =>
        target.isSelection
          ? []
          : siblingsOf(project, target.method).map((sibling) => targetOf(project, sibling)),
      check(names, { project, target }) {
        const { method, selected } = target;
        if (names.length > 0) return void skeletonFor(project, method, names);
        if (selected.length > 0) return void singleHookOf(project, method, selected);
        const [relative] = relativesOf(project, method);
        if (relative) {
          skeletonFor(project, method, [targetOf(project, relative)]);
          refuse(
            method,
            `\`${nameText(method)}\` shares too little with its like in other classes. Name the siblings with \`--with\` to go on all the same.`,
          );
        }
        const finding = `No class with the same base or interface as \`${declaredName(method.parent)}\` has a matching \`${method.name.getText()}\`.`;
        refuse(method, `${finding} Name the siblings, or select the statements that are to be a hook.`);
      },
    },
    name: {
      kind: "text",
      title: "Name",
      description: "The name of the new base class; for selected statements, that of the hook.",
      default: "the classes' own base if it fits; otherwise Base and what their names share",
      asked: (context) => !ownBaseIn(context),
      suggest(context) {
        const { project, target } = context;
        const skeleton = skeletonIn(context);
        if (!skeleton)
          return (
            hookNamesFor(
              project,
              [target.method],
              [singleHookOf(project, target.method, target.selected)],
            )[0] ?? ""
          );
        const base = reusableBase(project, skeleton);
        const isTaken = (name: string): boolean =>
          skeleton.methods.some(({ parent }) => isNameTaken(project, name, parent));
        const names = baseNamesFor(skeleton);
        return base ? declaredName(base) : (names.find((name) => !isTaken(name)) ?? names[0] ?? "");
      },
      check: (name, context) =>
        skeletonIn(context)
          ? requireDeclarationName(name)
          : requireFreeHook(context.project, [context.target.method], name),
    },
    hooks: {
      kind: "list",
      title: "Hook names",
      description: "The names of the hooks, from the top of the method down.",
      default: "after what each produces or acts on, or a comment above it",
      asked: (context) => (skeletonIn(context)?.hooks.length ?? 0) > 0,
      suggest(context) {
        const skeleton = skeletonIn(context);
        return skeleton
          ? hookNamesFor(context.project, skeleton.methods, skeleton.hooks)
          : [context.options.name];
      },
      check(names, context) {
        const skeleton = skeletonIn(context, names);
        const needed = skeleton?.hooks.length ?? 1;
        if (names.length !== needed)
          throw new UsageError(
            `The method gets ${count(needed, "hook")}, so it takes ${count(needed, "name")}.`,
          );
        if (new Set(names).size < needed)
          refuse(
            context.target.method,
            "Nothing in the steps tells the hooks apart, so their names cannot be guessed.",
          );
        for (const name of names)
          requireFreeHook(context.project, skeleton?.methods ?? [context.target.method], name);
      },
    },
    file: {
      kind: "file",
      title: "File",
      description: "Where a new base class goes: a new file, or that of one of the classes.",
      default: "a new file; the classes' own if they share one",
      asked: (context) => skeletonIn(context) !== undefined && !ownBaseIn(context),
      suggest(context) {
        const skeleton = skeletonIn(context);
        return skeleton
          ? defaultBasePath(context.project, skeleton, context.options.name)
          : pathOf(context.target.method);
      },
      check(file, context) {
        const skeleton = skeletonIn(context);
        if (skeleton) destinationOf(context.project, skeleton.methods, file);
      },
    },
  },
  plan(target, options, draft) {
    const { project } = draft;
    const { method, selected } = target;
    const skeleton = skeletonIn({ project, target, options }, options.hooks);
    if (!skeleton)
      return extractHook(
        draft,
        method,
        singleHookOf(project, method, selected),
        options.hooks[0] ?? options.name,
      );
    const base = reusableBase(project, skeleton);
    pullUp(draft, skeleton, options.hooks, base && declaredName(base) === options.name ? base : options);
  },
});

/** Absent when one hook is extracted within a class. Names for just the runs of whole statements ask for those. */
function skeletonIn({ project, target, options }: Context, hooks?: readonly string[]): Skeleton | undefined {
  if (options.with.length === 0) return undefined;
  const skeleton = skeletonFor(project, target.method, options.with);
  if (!hooks || hooks.length === skeleton.hooks.length) return skeleton;
  const coarse = attempt(() => skeletonFor(project, target.method, options.with, false));
  return coarse?.hooks.length === hooks.length ? coarse : skeleton;
}

function ownBaseIn(context: Context): ts.Node | undefined {
  const skeleton = skeletonIn(context);
  return skeleton && reusableBase(context.project, skeleton);
}

function requireFreeHook(project: Project, methods: readonly Method[], name: string): void {
  requireMemberName(name);
  const [clash] = methods.flatMap(({ parent }) => memberClash(project, parent, name, "instance") ?? []);
  if (clash) refuse(clash, `The name \`${name}\` is already in use here.`);
}
