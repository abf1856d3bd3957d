import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { UsageError } from "../../engine/errors";
import {
  branchingAtCursor,
  fieldsAndMethodsOf,
  functionAtCursor,
  nameOfFunction,
} from "../../engine/patterns/branching/branchings";
import { isOnHeadOrCondition } from "../../engine/patterns/branching/nearness";
import { constantsOf, holderOf } from "../../engine/patterns/branching/tests";
import { type Cursor, isOnHead, nodeAtCursor } from "../../engine/semantics/cursor";
import { refuseAt } from "../../engine/semantics/targets";
import type { OptionContext } from "../../engine/session/options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, listed, lowerFirst, requireDeclarationName } from "../../engine/syntax/names";
import { contains, descendants, nameText } from "../../engine/syntax/nodes";
import { type Family, familyOf } from "../../engine/transforms/branching/family";
import { moveBranches } from "../../engine/transforms/branching/move";
import { defaultPathOf, placeOfFamily } from "../../engine/transforms/branching/placement";
import { isScope, type ParallelSwitches, switchesOf } from "./parallel-switches";

/** The values that could be meant, the likeliest first. */
type Target = readonly [ParallelSwitches, ...ParallelSwitches[]];

interface Options {
  readonly on: string;
  readonly name: string;
  readonly file: string;
}

export const strategy = defineRefactoring<Target, Options>({
  id: "strategy",
  title: "Replace Parallel Switches with Strategies",
  kind: "extract",
  summary: "Gives each case of several like switches a class, so a new case is one class.",
  offeredAt(cursor) {
    if (!isOnHeadOrCondition(cursor)) return false;
    const scope = ts.findAncestor(cursor.node, isScope) ?? cursor.file;
    return switchesOf(scope)
      .filter(
        ({ branchings }) =>
          branchings.length > 1 && constantsOf(branchings.flatMap(({ tests }) => tests)).length > 1,
      )
      .flatMap(({ branchings }) => branchings)
      .some(
        ({ owner, tests }) =>
          [holderOf(owner), ...(ts.isClassLike(scope) ? [scope] : [])].some((node) =>
            isOnHead(cursor, node),
          ) ||
          tests.some(({ node }) =>
            ts.isSwitchStatement(node) ? isOnHead(cursor, node) : contains(node, cursor.node),
          ),
      );
  },
  findTarget(cursor) {
    const [first, ...others] = switchesAt(cursor);
    if (!first) refuseAt(cursor, "No function here compares a parameter or a field with constants.");
    return [first, ...others];
  },
  options: {
    on: {
      kind: "choice",
      title: "Value",
      description: "The parameter or field that picks the strategy.",
      default: "the one at the cursor, or the one that most functions branch on",
      asked: ({ target }) => target.length > 1,
      candidates: ({ target }) =>
        target.map(({ name, branchings }) => ({
          value: name,
          detail: `Tested in ${branchings.map(({ owner }) => nameOfFunction(owner)).join(", ")}`,
        })),
      suggest: ({ target }) => target[0].name,
      check: (on, context) => void familyIn({ ...context, options: { ...context.options, on } }),
    },
    name: {
      kind: "text",
      title: "Interface name",
      description: "The name of the strategy interface.",
      default: "after the value: FormatStrategy",
      suggest({ project, target, options }) {
        const { name, branchings } = chosen(target, options.on);
        const [{ key, tests }] = branchings;
        const holder = /^(kind|type|tag)$/.test(name)
          ? key
              .split(".")
              .at(-2)
              ?.replace(/^this$/, "")
          : undefined;
        return freeName(`${pascalCase(holder || name)}Strategy`, (preferred) =>
          isNameTaken(project, preferred, tests[0].read),
        );
      },
      check: requireDeclarationName,
    },
    file: {
      kind: "file",
      title: "File",
      description: "Where the strategies go: a new file, or that of the functions.",
      default: "a new file beside the functions; their own file if the strategies need values from there",
      suggest: (context) => defaultPathOf(context.project, familyIn(context), context.options.name),
      check: (file, context) => void placeOfFamily(context.project, familyIn(context), file),
    },
  },
  plan(target, options, draft) {
    const family = familyIn({ project: draft.project, target, options });
    moveBranches(draft, family, {
      id: "strategy",
      name: options.name,
      suffix: "Strategy",
      table: `${lowerFirst(options.name).replace(/Strategy$/, "")}Strategies`,
      noun: chosen(target, options.on).name,
      file: options.file,
    });
  },
});

function switchesAt(cursor: Cursor): ParallelSwitches[] {
  const scope = nodeAtCursor(cursor, (node): node is ts.Node => isScope(node) && !ts.isSourceFile(node));
  const named = ts.isModuleDeclaration(cursor.node.parent ?? cursor.node) ? cursor.node.parent : undefined;
  const everywhere = descendants(named ?? scope ?? cursor.file, isScope).flatMap(switchesOf);
  const all = everywhere.toSorted(
    (a, b) => Number(b.branchings.length > 1) - Number(a.branchings.length > 1),
  );
  const member =
    scope && ts.isClassLike(scope)
      ? fieldsAndMethodsOf(scope).find((fieldsAndMethod) => contains(fieldsAndMethod, cursor.node))
      : undefined;
  const ofField = all.filter(
    ({ branchings }) =>
      member &&
      branchings.some(({ key }) => key.split(".")[1] === nameText(member) && key.startsWith("this.")),
  );
  if (ofField.length > 0) return ofField;
  const owner = cursor.node === cursor.file ? undefined : functionAtCursor(cursor);
  if (!owner) return all;
  const inOwner = all
    .flatMap(({ branchings }) => branchings)
    .filter((branching) => contains(branching.owner, owner));
  const pointed = branchingAtCursor(cursor, inOwner);
  const aimed = all.filter(({ branchings }) =>
    branchings.some((branching) => (pointed ? branching === pointed : inOwner.includes(branching))),
  );
  return aimed.length > 0 || !scope ? aimed : all;
}

function chosen(target: Target, on: string): ParallelSwitches {
  const isMeant = ({ name, branchings }: ParallelSwitches): boolean =>
    name === on || branchings.some(({ key }) => [on, `this.${on}`].includes(key));
  const found = target.find(isMeant) ?? switchesOf(target[0].scope).find(isMeant);
  if (!found)
    throw new UsageError(
      `Nothing here branches on \`${on}\`, only on ${listed(target.map(({ name }) => name))}.`,
    );
  return found;
}

function familyIn({ project, target, options }: OptionContext<Target, Options>): Family {
  return familyOf(project, chosen(target, options.on).branchings, { isState: false });
}
