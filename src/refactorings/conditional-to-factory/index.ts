import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { addMembers } from "../../engine/codegen/edits/members";
import { refer } from "../../engine/codegen/imports/refer";
import { memberClash } from "../../engine/semantics/member-names";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, requireDeclarationName } from "../../engine/syntax/names";
import {
  contains,
  isInJavaScript,
  isStatic,
  pathOf,
  refuse,
  someDescendant,
  thisOwnerOf,
} from "../../engine/syntax/nodes";
import { mentions } from "../../engine/transforms/choices/scopes";
import { filesLoadedFor } from "../../engine/transforms/products/sites";
import { requireEagerImport } from "../../engine/transforms/sites/sites";
import { removeAliases } from "./aliases";
import { bodyOf } from "./body";
import { replaceChoice } from "./call";
import { classesOf, type Occurrence, occurrencesOf } from "./copies";
import { awaitsInSomeBranches, requireMovable } from "./guards";
import { defaultPath, destinationOf } from "./placement";
import { productNoun, resultTypeCode } from "./result";
import { argumentsOf, parametersOf, typeParametersFor } from "./signature";
import { choiceAtCursor, isOnChoice } from "./target";

type Occurrences = readonly [Occurrence, ...Occurrence[]];

interface Options {
  readonly name: string;
  readonly file: string;
}

export const conditionalToFactory = defineRefactoring<Occurrences, Options>({
  id: "conditional-to-factory",
  title: "Move Conditional to Factory",
  kind: "extract",
  summary: "Keeps the choice of a class in one place, however often it was pasted.",
  offeredAt: isOnChoice,
  findTarget: (cursor, project) => occurrencesOf(project, choiceAtCursor(cursor, project)),
  options: {
    name: {
      kind: "text",
      title: "Factory name",
      description:
        "The name of the function. One that starts with a capital gives a class with a static `create`.",
      default: "createA",
      suggest({ project, target }) {
        const [{ choice, methodOf }] = target;
        const noun = productNoun(project, choice);
        const isTaken = (name: string): boolean =>
          methodOf
            ? !!(
                memberClash(project, methodOf, name, "instance") ??
                memberClash(project, methodOf, name, "static")
              )
            : target.some((occurrence) => isNameTaken(project, name, occurrence.choice.nodes[0]));
        return freeName([`create${noun}`, `make${noun}`, `choose${noun}`], isTaken);
      },
      check: requireDeclarationName,
    },
    file: {
      kind: "file",
      title: "File",
      description: "Where the factory goes: a new file, or the choice's own.",
      default:
        "a new file beside the classes' interface; the choice's own if the factory needs what that declares",
      asked: ({ target }) => !target[0].methodOf,
      suggest: ({ project, target, options }) =>
        defaultPath(project, target, [
          ...(isClassName(options.name) ? [] : [`${productNoun(project, target[0].choice)}Factory`]),
          options.name,
        ]),
      check: (file, { project, target }) => void destinationOf(project, target, file),
    },
  },
  plan(occurrences, { name, file }, draft) {
    const { project } = draft;
    const [first] = occurrences;
    const { choice, methodOf, awaits } = first;
    const destination = destinationOf(project, occurrences, file);
    const at = methodOf ?? destination;
    const factory = methodOf ? undefined : declare(draft, destination, name);
    const parameters = parametersOf(draft, occurrences, at);
    const body = bodyOf(
      draft,
      first,
      parameters.map((parameter) => parameter.name),
      at,
    );
    const resultType = isInJavaScript(choice.nodes[0]) ? "unknown" : resultTypeCode(draft, occurrences, at);
    const declared = parameters
      .map((parameter) => (parameter.typeCode ? `${parameter.name}: ${parameter.typeCode}` : parameter.name))
      .join(", ");
    const isInstanceMethod = !!methodOf && needsInstance(first);
    const scope = isInstanceMethod
      ? methodOf
      : methodOf || destination.isNew
        ? undefined
        : destination.near.parent;
    const typeParameters = typeParametersFor(
      draft,
      choice.nodes[0],
      `${declared} ${resultType} ${body}`,
      scope,
      at,
    );
    const isAsync = awaits.length > 0;
    const data = {
      name,
      typeParameters,
      parameters: declared,
      resultType: isAsync ? `Promise<${resultType}>` : resultType,
      isAsync,
      body,
    };

    if (methodOf) {
      const clash = memberClash(project, methodOf, name, isInstanceMethod ? "instance" : "static");
      if (clash) refuse(clash, `The class already has a \`${name}\`. Choose another name.`);
      const code = draft.render(
        "conditional-to-factory/method",
        { ...data, isStatic: !isInstanceMethod },
        methodOf,
      );
      addMembers(draft, methodOf, code, methodOf.members.at(-1));
    } else {
      const part = isClassName(name) ? "class" : "function";
      addDeclarations(
        draft,
        destination,
        draft.render(`conditional-to-factory/${part}`, data, destination),
        "before",
      );
    }

    const noun = productNoun(project, choice);
    const replace = (occurrence: Occurrence): void => {
      const [start] = occurrence.choice.nodes;
      if (pathOf(start) !== destination.path)
        for (const site of occurrence.choice.sites) requireEagerImport(draft, site);
      const callee = factory
        ? refer(draft, factory, start) + (isClassName(name) ? ".create" : "")
        : `${usesThis(occurrence) || !methodOf ? "this" : refer(draft, methodOf, start)}.${name}`;
      if (
        mentions(
          occurrence.choice.holes.flatMap(({ usage }) => usage),
          name,
        )
      )
        refuse(start, `\`${name}\` means something else here.`);
      const code = `${isAsync ? "await " : ""}${callee}(${argumentsOf(draft, occurrence, parameters, typeParameters !== "").join(", ")})`;
      removeAliases(draft, occurrence.choice);
      replaceChoice(draft, occurrence.choice, { code, noun, resultType });
    };
    replace(first);
    draft.rewrittenSites.push(choice.nodes[0]);
    for (const copy of occurrences.slice(1)) {
      const change = (): void => {
        const [start] = copy.choice.nodes;
        if (
          pathOf(start) !== destination.path &&
          filesLoadedFor(project, classesOf(project, choice)).has(pathOf(start))
        )
          refuse(start, "The factory imports this file, which would have to import the factory in a cycle.");
        requireMovable(project, copy.choice);
        replace(copy);
      };
      draft.rewrite(copy.choice.nodes[0], change, { changesType: true });
    }
    if (awaitsInSomeBranches(choice, awaits))
      draft.note("The factory is async, so the branches that did not await now do.");
  },
});

function isClassName(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

function usesThis({ choice }: Occurrence): boolean {
  const isSelf = (node: ts.Node): boolean =>
    (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) &&
    !choice.moved.some((part) => contains(part, thisOwnerOf(node) ?? node.getSourceFile()));
  return choice.moved.some((part) => someDescendant(part, isSelf));
}

function needsInstance(occurrence: Occurrence): boolean {
  const member = thisOwnerOf(occurrence.choice.nodes[0]);
  return usesThis(occurrence) && !!member && !isStatic(member);
}
