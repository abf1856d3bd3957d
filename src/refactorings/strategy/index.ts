import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { UsageError } from "../../engine/errors";
import {
  type Branching,
  branchingAtCursor,
  fieldsAndMethodsOf,
  functionAtCursor,
  nameOfFunction,
  nounOf,
} from "../../engine/patterns/branching/branchings";
import { isOnHeadOrCondition } from "../../engine/patterns/branching/nearness";
import {
  isScope,
  type ParallelSwitches,
  switchesOf,
} from "../../engine/patterns/branching/parallel-switches";
import { constantsOf, holderOf } from "../../engine/patterns/branching/tests";
import type { Project } from "../../engine/project/project";
import { type Cursor, isOnHead, nodeAtCursor } from "../../engine/semantics/cursor";
import { refuseAt } from "../../engine/semantics/targets";
import {
  branchingOptions,
  candidateOf,
  checkFile,
  defaultFileFor,
} from "../../engine/session/branching-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { listed, requireDeclarationName } from "../../engine/syntax/names";
import { contains, descendants, nameText } from "../../engine/syntax/nodes";
import { familyOf } from "../../engine/transforms/branching/family";
import { type BranchingOptions, moveBranches } from "../../engine/transforms/branching/move";

/** The values that could be meant, the likeliest first. */
type Target = readonly [ParallelSwitches, ...ParallelSwitches[]];

interface Options extends BranchingOptions {
  readonly on: string;
}

export const strategy = defineRefactoring<Target, Options>({
  id: "strategy",
  title: "Replace Parallel Switches with Strategies",
  kind: "extract",
  summary:
    "Gathers what the switches on one value do for each case, so that a new case is one class or object.",
  offeredAt(cursor) {
    if (!isOnHeadOrCondition(cursor)) return false;
    const scope = ts.findAncestor(cursor.node, isScope) ?? cursor.file;
    return switchesOf(scope)
      .filter(({ branchings }) => constantsOf(branchings.flatMap(({ tests }) => tests)).length > 1)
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
    if (!first) refuseAt(cursor, whyNothingFits(cursor));
    return [first, ...others];
  },
  options: {
    on: {
      kind: "choice",
      title: "Value",
      description:
        "The value that picks the strategy: a parameter, a local, a field, a getter or a path of them.",
      default: "the one at the cursor, or the one that most functions branch on",
      asked: ({ target }) => target.length > 1,
      candidates: ({ target }) => target.map(candidateOf),
      suggest: ({ target }) => target[0].name,
      check: (on, { project, target }) => void familyOf(project, chosen(target, on).branchings, "strategy"),
    },
    name: {
      kind: "text",
      title: "Interface name",
      description: "The name of the strategy interface.",
      default: "after the value: FormatStrategy",
      suggest({ project, target, options }) {
        const [branching] = chosen(target, options.on).branchings;
        const names = topicsOf(project, branching).map((topic) => `${pascalCase(topic)}Strategy`);
        return (
          names.find((name) => !isNameTaken(project, name, branching.tests[0].read)) ?? names[0] ?? "Strategy"
        );
      },
      check: requireDeclarationName,
    },
    ...branchingOptions("strategy"),
    file: {
      kind: "file",
      title: "File",
      description: "Where the strategies go: a new file, or that of the functions.",
      default: "a new file beside the functions; their own file if the strategies need values from there",
      suggest: ({ project, target, options }) =>
        defaultFileFor(project, "strategy", chosen(target, options.on).branchings, options),
      check: (file, { project, target, options }) =>
        checkFile(project, "strategy", chosen(target, options.on).branchings, file),
    },
  },
  plan(target, options, draft) {
    const { branchings, name } = chosen(target, options.on);
    moveBranches(draft, "strategy", branchings, name, options);
  },
});

/** Words that say that something has kinds, but not what. */
const empty = /^(kind|type|tag|name|method|mode|key|id|code|value|op|variant|category|.)$/i;

/** What the strategies are about, the most telling first. */
function topicsOf({ checker }: Project, { key, owner, tests: [{ read }] }: Branching): string[] {
  const nameOfType = (node: ts.Node): string | undefined => {
    const type = checker.getTypeAtLocation(node).getNonNullableType();
    const symbol =
      type.aliasSymbol ??
      (type.flags & (ts.TypeFlags.EnumLiteral | ts.TypeFlags.Object) ? type.getSymbol() : undefined);
    return symbol &&
      /^\p{Lu}/u.test(symbol.name) &&
      (type.isUnion() || !(type.flags & ts.TypeFlags.EnumLiteral))
      ? symbol.name.replace(/^I(?=\p{Lu}\p{Ll})/u, "")
      : undefined;
  };
  const noun = nounOf(ts.isIdentifier(read) ? read.text : key);
  const path = key.replace(/(\.(to\w+|trim)\(\))+$/, "");
  const holderName =
    path.includes(".") && !/^this\.[^.]*$/.test(path) ? nounOf(path.replace(/\.[^.]*$/, "")) : undefined;
  const holder = (ts.isPropertyAccessExpression(read) && nameOfType(read.expression)) || holderName;
  const host = key.startsWith("this.") ? ts.findAncestor(owner, ts.isClassLike)?.name?.text : undefined;
  const result = nameOfFunction(owner)?.replace(/^(get|to|compute|calculate|determine)(?=\p{Lu})/u, "");
  const topics = [nameOfType(read), noun, holder, host, result].filter((topic) => topic !== undefined);
  const telling = topics
    .filter((topic) => !empty.test(topic))
    .map((topic) => topic.replace(/(?<=.)Strategy$/, ""));
  return [...telling, ...(holder ? [`${holder} ${noun}`] : []), noun];
}

/** The user's target is what changes, so this only names what would fit. */
function whyNothingFits(cursor: Cursor): string {
  const owner = functionAtCursor(cursor);
  const scope = ts.findAncestor(cursor.node, isScope) ?? cursor.file;
  const [other] = switchesOf(scope);
  if (!owner || !other) return "No function here compares a value with constants.";
  const names = [...new Set(other.branchings.flatMap((branching) => nameOfFunction(branching.owner) ?? []))];
  const subject = nameOfFunction(owner) ? `\`${nameOfFunction(owner)}\`` : "This function";
  return `${subject} compares no value with constants. Aim at ${listed(names)}, which ${names.length > 1 ? "branch" : "branches"} on \`${other.name}\`.`;
}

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
  const isOnTest = ({ branchings }: ParallelSwitches): boolean =>
    branchings.some(({ tests }) => tests.some(({ read }) => contains(read, cursor.node)));
  if (ofField.length > 0 && !all.some(isOnTest)) return ofField;
  const owner = cursor.node === cursor.file ? undefined : functionAtCursor(cursor);
  if (!owner) return all;
  const inOwner = all
    .flatMap(({ branchings }) => branchings)
    .filter((branching) => contains(branching.owner, owner) || contains(owner, branching.owner));
  const pointed = branchingAtCursor(cursor, inOwner);
  const aimed = all.filter(({ branchings }) =>
    branchings.some((branching) => (pointed ? branching === pointed : inOwner.includes(branching))),
  );
  return aimed.length === 0 && ts.isConstructorDeclaration(owner) ? all : aimed;
}

function chosen(target: Target, on: string): ParallelSwitches {
  const isMeant = ({ name, branchings }: ParallelSwitches): boolean =>
    name === on ||
    branchings.some(({ key, tests }) =>
      [key, ...tests.map(({ read }) => read.getText())].some((text) =>
        [on, `this.${on}`, `${on}()`].includes(text),
      ),
    );
  const found = target.find(isMeant) ?? switchesOf(target[0].scope).find(isMeant);
  if (!found)
    throw new UsageError(
      `Nothing here branches on \`${on}\`, only on ${listed(target.map(({ name }) => name))}.`,
    );
  return found;
}
