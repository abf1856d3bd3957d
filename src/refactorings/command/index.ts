import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import { defaultPathFor } from "../../engine/codegen/edits/file-names";
import {
  type Branching,
  functionAtCursor,
  nameOfFunction,
  nounOf,
} from "../../engine/patterns/branching/branchings";
import { holderOf } from "../../engine/patterns/branching/tests";
import { type Cursor, headAtCursor, isOnHead, nodeAtCursor } from "../../engine/semantics/cursor";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { classAtCursor, refuseAt } from "../../engine/semantics/targets";
import { branchingOptions, checkFile, defaultFileFor } from "../../engine/session/branching-options";
import type { OptionContext } from "../../engine/session/options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { requireDeclarationName, upperFirst } from "../../engine/syntax/names";
import { descendants, refuse } from "../../engine/syntax/nodes";
import { familyOf } from "../../engine/transforms/branching/family";
import { type BranchingOptions, moveBranches } from "../../engine/transforms/branching/move";
import { dispatchAtCursor, dispatchesIn } from "./dispatch";
import { addMethodCommands, commandableMethodsOf, signaturesOf } from "./method-commands";

interface Target {
  readonly cursor: Cursor;
  readonly host?: ClassNode;
  readonly dispatch?: Branching;
}

interface Options extends BranchingOptions {
  readonly members: readonly string[];
}

type Context = OptionContext<Target, Options>;

export const command = defineRefactoring<Target, Options>({
  id: "command",
  title: "Extract Command Classes",
  kind: "extract",
  summary: "Makes objects of branches or method calls, to register, queue or log them.",
  offeredAt(cursor) {
    const host = headAtCursor(cursor, ts.isClassLike);
    if (host) return commandableMethodsOf(host).length > 0;
    const dispatch = dispatchAtCursor(cursor);
    const heads = dispatch ? [holderOf(dispatch.owner), ...dispatch.tests.map(({ node }) => node)] : [];
    return heads.some((node) => isOnHead(cursor, node));
  },
  findTarget(cursor, project) {
    const { file, node } = cursor;
    const classes = descendants(file, ts.isClassLike);
    const isInClass =
      nodeAtCursor(cursor, ts.isClassLike) ??
      classes.find((clas) => clas.parent === node.parent && ts.isClassExpression(clas));
    const host = isInClass
      ? classAtCursor(cursor, project)
      : node === file && classes.length === 1
        ? classes[0]
        : undefined;
    const isOnFunction =
      node !== file &&
      functionAtCursor(cursor) !== undefined &&
      headAtCursor(cursor, ts.isClassLike) === undefined;
    const scopes = node === file ? [file, ...classes] : host ? [host] : [];
    const dispatch = isOnFunction ? dispatchAtCursor(cursor) : scopes.flatMap(dispatchesIn)[0];
    if (!dispatch && !host)
      refuseAt(cursor, "There is no class here, and no function that dispatches on a name.");
    return { cursor, host, dispatch };
  },
  options: {
    members: {
      kind: "list",
      title: "Methods",
      description: "The methods that each get a command object, which holds the receiver and the arguments.",
      default: "none where a method dispatches on a name; otherwise all public methods",
      asked: ({ target }) =>
        !!target.host && (!target.dispatch || !!headAtCursor(target.cursor, ts.isClassLike)),
      candidates: ({ target: { host } }) =>
        (host ? commandableMethodsOf(host) : []).map((value) => ({ value })),
      suggest({ target: { cursor, host, dispatch } }) {
        if (dispatch || !host) return [];
        const owner = cursor.node === cursor.file ? undefined : functionAtCursor(cursor);
        if (owner && holderOf(owner).parent === host && !ts.isConstructorDeclaration(owner)) {
          const advice = "To make a command object of the method itself, list it in `members`.";
          refuse(owner, `\`${nameOfFunction(owner)}\` does not dispatch on a name. ${advice}`);
        }
        return commandableMethodsOf(host);
      },
      check(members, { project, target: { cursor, host, dispatch } }) {
        if (members.length === 0 && dispatch) return void familyOf(project, [dispatch], "command");
        if (!host) refuseAt(cursor, "There is no class here whose methods could be meant.");
        if (members.length === 0)
          refuse(host, `\`${subjectName(host)}\` has no public method to make a command of.`);
        for (const member of members) signaturesOf(project, host, member);
      },
    },
    name: {
      kind: "text",
      title: "Interface name",
      description: "The name of the command interface.",
      default: "after the class or the function: EditorCommand",
      suggest({ project, target: { cursor, host, dispatch } }) {
        const read = dispatch?.tests[0].read;
        const holder = dispatch && /^([\w$]{3,})\.[\w$]+$/.exec(dispatch.key)?.[1];
        const holderType =
          holder && read && ts.isPropertyAccessExpression(read)
            ? project.checker
                .getTypeAtLocation(read.expression)
                .aliasSymbol?.name.replace(/(?<=.)(Action|Event|Message)$/, "")
            : undefined;
        const subject = pascalCase(
          holderType ?? holder ?? (dispatch && nameOfFunction(dispatch.owner)) ?? "",
        );
        const topic = subject.replace(
          /^(Handle|Run|Execute|Exec|Dispatch|Process|Apply|On|Do)(?!\p{Ll})/u,
          "",
        );
        const noun =
          dispatch && !/^(name|key|type|kind)$/.test(nounOf(dispatch.key)) ? nounOf(dispatch.key) : "";
        const stem = (
          host ? upperFirst(subjectName(host)) : topic || pascalCase(noun.replace(/^cmd$/, ""))
        ).replace(/^Command\p{L}*$|Commands?$/u, "");
        const preferredNames = [`${stem}Command`, `${stem}CommandHandler`, `${stem}Action`];
        const at = dispatch?.owner ?? host ?? cursor.file;
        return preferredNames.find((preferred) => !isNameTaken(project, preferred, at)) ?? `${stem}Command`;
      },
      check: requireDeclarationName,
    },
    ...branchingOptions("command"),
    file: {
      kind: "file",
      title: "File",
      description: "Where the commands go: a new file, or that of the class or function.",
      default: "a new file beside the target; its own file if the commands need values from there",
      suggest(context) {
        const { project, target, options } = context;
        const dispatch = dispatchIn(context);
        if (!dispatch) return defaultPathFor(project, target.host ?? target.cursor.file, options.name);
        return defaultFileFor(project, "command", [dispatch], options);
      },
      check(file, context) {
        const { project, target } = context;
        const dispatch = dispatchIn(context);
        if (dispatch) checkFile(project, "command", [dispatch], file);
        else destinationAt(project, file, target.host ?? target.cursor.file);
      },
    },
  },
  plan(target, options, draft) {
    const { project } = draft;
    const { host } = target;
    const dispatch = dispatchIn({ project, target, options });
    if (dispatch) moveBranches(draft, "command", [dispatch], nounOf(dispatch.key), options);
    else if (host)
      addMethodCommands(
        draft,
        host,
        options.members,
        options.name,
        destinationAt(project, options.file, host, true),
      );
  },
});

/** Absent when the commands are made of methods. */
function dispatchIn({ target, options }: Context): Branching | undefined {
  return options.members.length === 0 ? target.dispatch : undefined;
}
