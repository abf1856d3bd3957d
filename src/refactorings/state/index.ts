import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { UsageError } from "../../engine/errors";
import { nameOfFunction, nounOf } from "../../engine/patterns/branching/branchings";
import { isOnHeadOrCondition } from "../../engine/patterns/branching/nearness";
import { looksLikeStatus, statusFieldsOf } from "../../engine/patterns/branching/status-fields";
import { basename, withoutExtension } from "../../engine/project/paths";
import { headAtCursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { subjectName } from "../../engine/semantics/symbols";
import { refuseAt } from "../../engine/semantics/targets";
import {
  branchingOptions,
  candidateOf,
  checkFile,
  defaultFileFor,
} from "../../engine/session/branching-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { requireDeclarationName, requireMemberName } from "../../engine/syntax/names";
import { contains, descendants } from "../../engine/syntax/nodes";
import { familyOf } from "../../engine/transforms/branching/family";
import { type BranchingOptions, moveBranches } from "../../engine/transforms/branching/move";
import { checkEvents, checkStates, scaffold } from "./scaffold";
import { fieldNamed, type StateTarget, stateTargetAt } from "./target";
import { classLinkOf, machineOf } from "./transitions";

interface Options extends BranchingOptions {
  readonly states: readonly string[];
  readonly field: string;
  readonly events: readonly string[];
}

export const state = defineRefactoring<StateTarget, Options>({
  id: "state",
  title: "Replace Status Branching with State Classes",
  kind: "extract",
  summary: "Gives each status a class of its own, when many methods branch on it.",
  startsFiles: true,
  offeredAt(cursor) {
    const host = nodeAtCursor(cursor, ts.isClassLike);
    if (!host) return cursor.file.statements.length === 0;
    if (!isOnHeadOrCondition(cursor)) return false;
    const isOnClass = headAtCursor(cursor, ts.isClassLike) !== undefined;
    return statusFieldsOf(host)
      .filter(({ declaration, branchings }) =>
        isOnClass
          ? branchings.length > 1
          : [declaration, ...branchings.flatMap(({ tests }) => tests.map(({ read }) => read))].some(
              (node) => node && contains(node, cursor.node),
            ),
      )
      .some(looksLikeStatus);
  },
  findTarget: stateTargetAt,
  options: {
    states: {
      kind: "list",
      title: "States",
      description: "Scaffolds a new machine with these states. It starts in the first.",
      hint: "The states of a new machine. It starts in the first.",
      asked: ({ target }) => target.fields.length === 0,
      check(states, { target: { cursor, host, fields } }) {
        checkStates(states);
        if (states.length > 0 || fields.length > 0) return;
        const finding = host
          ? `No method of \`${subjectName(host)}\` branches on a field of a literal union, enum or boolean type.`
          : descendants(cursor.file, ts.isClassLike).length > 0
            ? "There is no class here."
            : "There is no class in this file.";
        refuseAt(cursor, `${finding} To scaffold a new state machine, name its states and events.`);
      },
    },
    field: {
      kind: "choice",
      title: "Status field",
      description: "The field that holds the state.",
      default: "the field at the cursor, or the one that most methods branch on; status in a scaffold",
      asked: ({ target, options }) =>
        options.states.length === 0 && target.fields.length > 1 && !target.pointedAt,
      candidates: ({ target }) => target.fields.map(candidateOf),
      suggest: ({ target, options }) =>
        options.states.length > 0 ? "status" : (target.pointedAt ?? target.fields[0]?.name ?? ""),
      check(field, { project, target, options }) {
        if (options.states.length > 0) requireMemberName(field);
        else familyOf(project, fieldNamed(target, field).branchings, "state");
      },
    },
    events: {
      kind: "list",
      title: "Events",
      description: "The methods of a scaffolded machine.",
      hint: "The methods of the new machine.",
      asked: ({ options }) => options.states.length > 0,
      check(events, { options }) {
        if (events.length > 0 !== options.states.length > 0)
          throw new UsageError("A scaffold needs both `states` and `events`.");
        checkEvents(events, options.field);
      },
    },
    name: {
      kind: "text",
      title: "Name",
      description: "The name of the state interface; in a scaffold, that of the class.",
      hint: "The name of the state interface, or of a new machine.",
      default: "AState for a class A; in a scaffold, after the file",
      suggest({ project, target, options }) {
        const { cursor, host } = target;
        if (options.states.length > 0)
          return host && cursor.node !== cursor.file
            ? subjectName(host)
            : pascalCase(withoutExtension(basename(cursor.file.fileName)));
        const [{ key, owner } = { key: "", owner: undefined }] = fieldNamed(target, options.field).branchings;
        const holder = key.includes(".")
          ? nounOf(key.replace(/\.[^.]*$/, ""))
          : owner && nameOfFunction(owner);
        const name = host ? subjectName(host) : pascalCase(holder ?? key);
        const names = [`${name}State`, `${name}Behavior`, `${name}StateHandler`];
        return (
          names.find((preferred) => !isNameTaken(project, preferred, host ?? cursor.node)) ?? `${name}State`
        );
      },
      check: requireDeclarationName,
    },
    ...branchingOptions<StateTarget, Options>("state", ({ options }) => options.states.length === 0),
    file: {
      kind: "file",
      title: "File",
      description: "Where the state classes go: a new file, or the class's own.",
      default: "a new file beside the class; its own file if the states need values from there",
      asked: ({ options }) => options.states.length === 0,
      suggest: ({ project, target, options }) =>
        options.states.length > 0
          ? target.cursor.file.fileName
          : defaultFileFor(project, "state", fieldNamed(target, options.field).branchings, options),
      check(file, { project, target, options }) {
        if (options.states.length === 0)
          checkFile(project, "state", fieldNamed(target, options.field).branchings, file);
        else if (file !== target.cursor.file.fileName)
          throw new UsageError("A scaffold goes into the target's file.");
      },
    },
  },
  picture({ project, target, options }, boxes) {
    if (options.states.length > 0) {
      const states = options.states.map((name) => ({ name, link: classLinkOf(name, boxes) }));
      return { kind: "states", states, initial: 0, transitions: [] };
    }
    const field = options.field ? fieldNamed(target, options.field) : undefined;
    return field && "host" in field ? machineOf(project, field, boxes) : undefined;
  },
  plan(target, options, draft) {
    if (options.states.length > 0) return scaffold(draft, target.cursor.file, options);
    const field = fieldNamed(target, options.field);
    moveBranches(draft, "state", field.branchings, nounOf(field.name), options);
  },
});
