import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Draft } from "../../engine/codegen/edits/draft";
import { publicKeywordIn } from "../../engine/codegen/edits/members";
import { refer } from "../../engine/codegen/imports/refer";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { memberClash } from "../../engine/semantics/member-names";
import { declaredName, subjectName } from "../../engine/semantics/symbols";
import { classAtCursor, isOnClass } from "../../engine/semantics/targets";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { nameText, refuse } from "../../engine/syntax/nodes";
import { renderTyped } from "../../engine/transforms/members/doc-types";
import { addStateAndMethods } from "../../engine/transforms/members/members";
import { canHideMembers, type Storage, storageFor } from "../../engine/transforms/members/storage";
import {
  existingSupportClass,
  requireSupportPath,
  supportPathFor,
} from "../../engine/transforms/members/support-class";
import { callbackFor, suggestedCallbacksOf } from "./callbacks";
import { anyEmitter, type Delivery, emitterFor, provideEmitter } from "./emitter";
import { codeOfEvent, type Event, parseEvents, requireKnownTypes } from "./events";
import { publishAtCalls } from "./notifications";

interface Options {
  readonly events: readonly string[];
  readonly delivery: Delivery;
  readonly file: string;
}

interface EventNames {
  readonly subscribe: string;
  readonly emit: string;
  readonly holder: string;
}

export const publisher = defineRefactoring<ClassNode, Options>({
  id: "publisher",
  title: "Add Typed Events",
  kind: "rewrite",
  summary: "Lets any number of subscribers hear from a class that knows none of them.",
  offeredAt: isOnClass,
  findTarget: classAtCursor,
  options: {
    events: {
      kind: "repeated",
      title: "Events",
      description: "An event with its parameters, such as `payrollArrived(day: Date)`.",
      default: "one for each callback field",
      suggest: ({ project, target }) =>
        suggestedCallbacksOf(project, target).flatMap(({ event, text }) =>
          hasEvent(project, target, event) ? [] : text,
        ),
      check(texts, { project, target }) {
        const subject = `\`${declaredName(target)}\``;
        const events = parseEvents(texts);
        if (events.length === 0)
          refuse(
            target,
            `${subject} has no callback field that suggests a new event. Name one, such as \`paid(amount: number)\`.`,
          );
        const known = events.find(({ name }) => hasEvent(project, target, name));
        if (known) refuse(target, `${subject} already has the event \`${known.name}\`.`);
        requireKnownTypes(project, target, events);
      },
    },
    delivery: {
      kind: "choice",
      title: "Delivery",
      description: "When subscribers are called.",
      choices: [
        { value: "sync", detail: "At once, before the publisher goes on" },
        { value: "async", detail: "Later, so that a slow subscriber does not hold up the publisher" },
      ],
    },
    file: {
      kind: "file",
      title: "File of the emitter",
      description: "Where the `Emitter` class goes, which all events share.",
      default: "the file that has it already, or a new one beside the class",
      asked: ({ project, target, options }) =>
        !existingSupportClass(project, emitterFor(project, target, options.delivery), target),
      suggest: ({ project, target, options }) =>
        supportPathFor(project, emitterFor(project, target, options.delivery), target),
      check: (file, { project, target, options }) =>
        requireSupportPath(project, emitterFor(project, target, options.delivery), file, target),
    },
  },
  plan(target, options, draft) {
    const { emitter, delivery } = provideEmitter(draft, target, options.delivery, options.file);
    const storage = storageFor(draft, target);
    const events = parseEvents(options.events).map((event) => addEvent(draft, target, event, storage));
    const data = {
      storage,
      sourceType:
        target.name && !target.typeParameters && ts.isClassDeclaration(target) ? target.name.text : "object",
      emitter,
      events,
      delivery,
      modifier: publicKeywordIn(target),
      emitModifier: canHideMembers(draft.project, target) ? "protected " : "",
    };
    const state = renderTyped(
      draft,
      "publisher/state",
      data,
      storage === "field" ? target : target.getSourceFile(),
    );
    addStateAndMethods(draft, target, storage, state, renderTyped(draft, "publisher/methods", data, target));
  },
});

function hasEvent(project: Project, target: ClassNode, event: string): boolean {
  const has = (prefix: string): boolean =>
    memberClash(project, target, prefix + upperFirst(event), "instance") === target;
  const isPublished = has("emit") && (has("on") || has("subscribeTo"));
  return isPublished && existingSupportClass(project, anyEmitter, target) !== undefined;
}

/** Has the event published wherever its callback is called, and gives what the templates need of it. */
function addEvent(draft: Draft, target: ClassNode, event: Event, storage: Storage): object {
  const { project } = draft;
  const names = namesFor(project, target, event.name, storage);
  const code = codeOfEvent(draft, target, event);
  if (code.usesTypeParameters && storage !== "field") {
    refuse(
      target,
      `\`${event.name}\` uses a type parameter, and \`${declaredName(target)}\` cannot get the private field that this takes.`,
    );
  }
  const callback = callbackFor(project, target, event.name);
  const isCalled =
    callback &&
    publishAtCalls(draft, target, callback, (passed) =>
      storage === "static"
        ? `${refer(draft, target, target)}.${names.emit}(${["this", ...passed].join(", ")})`
        : `this.${names.emit}(${passed.join(", ")})`,
    );
  if (!isCalled) draft.note(`Call \`${names.emit}\` wherever \`${event.name}\` happens.`);
  const source = freeName(["source", "publisher"], (preferred) =>
    event.parameters.some(({ name }) => name.getText() === preferred),
  );
  return {
    ...names,
    ...code,
    name: event.name,
    source,
    typeArguments: code.parameters && `<[${code.parameters}]>`,
  };
}

function namesFor(project: Project, target: ClassNode, event: string, storage: Storage): EventNames {
  const name = upperFirst(event);
  const isMember = (preferred: string): boolean =>
    !!memberClash(project, target, preferred, storage === "static" ? "static" : "instance");
  return {
    subscribe: freeName([`on${name}`, `subscribeTo${name}`, `add${name}Subscriber`], isMember),
    emit: freeName([`emit${name}`, `publish${name}`, `emit${name}Event`], isMember),
    holder:
      storage === "field"
        ? freeName([`#${event}Event`, `#${event}Emitter`], (preferred) =>
            target.members.some((member) => nameText(member) === preferred),
          )
        : freeName([`${event}Emitters`, `${lowerFirst(subjectName(target))}${name}Emitters`], (preferred) =>
            isNameTaken(project, preferred, target),
          ),
  };
}
