import { declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { scopeAt } from "../../engine/codegen/edits/destination";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { refer } from "../../engine/codegen/imports/refer";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { privateNameIn } from "../../engine/codegen/signatures/names";
import { printParameter, printParameters } from "../../engine/codegen/signatures/parameters";
import type { Project } from "../../engine/project/project";
import { memberClash, requireFreeMemberName } from "../../engine/semantics/member-names";
import { defineRefactoring } from "../../engine/session/refactoring";
import { codeOf } from "../../engine/syntax/code";
import { freeName, requireDeclarationName } from "../../engine/syntax/names";
import { isStatic, isThis, pathOf, refuse, thisOwnerOf } from "../../engine/syntax/nodes";
import { mentions } from "../../engine/transforms/choices/scopes";
import { typeArgumentsFor, typeParametersNeeded } from "../../engine/transforms/extract-function/types";
import { filesLoadedFor } from "../../engine/transforms/products/sites";
import { requireEagerImport } from "../../engine/transforms/rewrite-sites";
import { bodyOf } from "./body";
import { replaceChoice } from "./call";
import { classesOf, inOwnFile, type Occurrences, occurrencesOf } from "./copies";
import { addFunction, addMethod, isClassName } from "./declaration";
import { crowdedFactory, extractCreators, renameFactory } from "./in-place";
import type { Occurrence } from "./inputs";
import { asMovable, awaitsOf } from "./movable";
import { defaultPath, destinationOf, doubtAbout } from "./placement";
import { productNoun, resultTypeCode } from "./result";
import { parametersOf, requireFittingArguments } from "./signature";
import { choiceAtCursor, isOnChoice } from "./target";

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
      default: "createA, or that of a function that only holds the choice and has long branches",
      suggest: ({ project, target }) => crowdedFactory(project, target)?.name ?? defaultName(project, target),
      check: requireDeclarationName,
    },
    file: {
      kind: "file",
      title: "File",
      description: "Where the factory goes: a new file, or the choice's own.",
      default:
        "the choice's own; a new file beside the classes' interface if other files need it, or if it only picks among three or more of them",
      asked: ({ target }) => !target[0].methodOf,
      suggest({ project, target, options: { name } }) {
        if (name === crowdedFactory(project, target)?.name) return pathOf(target[0].choice.nodes[0]);
        const stems = isClassName(name) ? [] : [`${productNoun(project, target[0].choice)}Factory`];
        return defaultPath(project, target, [...stems, name]);
      },
      check: (file, { project, target }) => void destinationOf(project, target, file),
    },
  },
  plan(target, { name: given, file }, draft) {
    const { project } = draft;
    const isInOwnFile = file === pathOf(target[0].choice.nodes[0]);
    const existing = crowdedFactory(project, target);
    const isKept = given === existing?.name && isInOwnFile && mayTryBetterForm(draft, existing.node);
    if (isKept && !draft.tentatively(() => extractCreators(draft, target[0].choice, existing))) return;
    const name = given === existing?.name ? defaultName(project, target) : given;
    const staysInFile = isInOwnFile && !isClassName(name);
    if (staysInFile && target.length === 1 && renameFactory(draft, target[0], name)) return;
    const plainer = staysInFile ? inOwnFile(project, target) : target;
    // A private method may make the class unlike the objects that stand in for it.
    const host = target[0].methodOf ? undefined : plainer[0].methodOf;
    const occurrences = !host || mayTryBetterForm(draft, host) ? plainer : target;
    const [first, ...copies] = occurrences;
    const { choice, methodOf } = first;
    const destination = destinationOf(project, occurrences, file);
    const at = methodOf ?? destination;
    const factory = methodOf ?? declare(draft, destination, name);

    const parameters = parametersOf(draft, occurrences, at);
    const declared = printParameters(
      parameters.map(({ name, code }) => printParameter({ name, type: code })),
      "declared",
    );
    const body = bodyOf(
      draft,
      first,
      parameters.map((parameter) => parameter.name),
      at,
    );
    const resultType = resultTypeCode(draft, occurrences, at);
    const isShared = !needsInstance(first);
    const scope = methodOf ? (isShared ? undefined : methodOf) : scopeAt(destination);
    const generics = typeParametersNeeded(`${declared} ${resultType} ${body}`, choice.nodes[0], scope);
    const isAsync = awaitsOf(project, choice).length > 0;
    const typeParameters = typeParametersOf(draft, generics, at).declared;
    const { isGenerator } = first.extraction;
    if (isGenerator && !methodOf && isClassName(name))
      refuse(choice.nodes[0], "The choice yields, so its factory has to be a function.");
    const data = {
      name: isGenerator ? `*${name}` : name,
      typeParameters,
      parameters: declared,
      resultType: isAsync ? `Promise<${resultType}>` : resultType,
      isAsync,
      body,
    };
    if (methodOf) {
      requireFreeMemberName(project, methodOf, name, isShared ? "static" : "instance");
      addMethod(draft, methodOf, { ...data, isStatic: isShared }, methodOf.members.at(-1));
    } else addFunction(draft, destination, data, copies.length === 0);

    const replace = (occurrence: Occurrence): void => {
      const {
        nodes: [start],
        sites,
        products,
      } = occurrence.choice;
      if (pathOf(start) !== destination.path) for (const site of sites) requireEagerImport(draft, site);
      if (
        mentions(
          products.flatMap(({ usage }) => usage),
          name,
        )
      )
        refuse(start, `\`${name}\` means something else here.`);
      if (generics.length === 0) requireFittingArguments(project, occurrence, parameters);
      const holder = methodOf && usesThis(occurrence) ? "this" : refer(draft, factory, start);
      const callee = methodOf ? `${holder}.${name}` : isClassName(name) ? `${holder}.create` : holder;
      const passed = occurrence.inputs.map(([use]) => codeOf(use));
      const code = `${callee}${typeArgumentsFor(generics, declared)}(${passed.join(", ")})`;
      replaceChoice(draft, occurrence, { code, noun: productNoun(project, choice), resultType });
    };
    replace(first);
    const doubt = doubtAbout(occurrences, file);
    if (doubt) draft.note(doubt);
    draft.rewrittenSites.push(choice.nodes[0]);
    for (const copy of copies) {
      const [start] = copy.choice.nodes;
      const change = (): void => {
        if (
          pathOf(start) !== destination.path &&
          filesLoadedFor(project, classesOf(project, choice)).has(pathOf(start))
        )
          refuse(start, "The factory imports this file, which would have to import the factory in a cycle.");
        // Only a copy that cannot move lacks these, and this says why.
        if (!copy.choice.declarations) asMovable(project, copy.choice);
        replace(copy);
      };
      draft.rewrite(start, change, { changesType: true });
    }
  },
});

function defaultName(project: Project, occurrences: Occurrences): string {
  const [{ choice, methodOf }] = inOwnFile(project, occurrences);
  const noun = productNoun(project, choice);
  const isTaken = (name: string): boolean =>
    methodOf
      ? !!(memberClash(project, methodOf, name, "instance") ?? memberClash(project, methodOf, name, "static"))
      : occurrences.some((occurrence) => isNameTaken(project, name, occurrence.choice.nodes[0]));
  const names = [`create${noun}`, `make${noun}`, `choose${noun}`];
  return freeName(methodOf ? names.map((name) => privateNameIn(methodOf, name)) : names, isTaken);
}

function usesThis({
  extraction: {
    fragments: [{ captures }],
  },
}: Occurrence): boolean {
  return captures.thisUses.some(isThis) || captures.functionBound.length > 0;
}

function needsInstance(occurrence: Occurrence): boolean {
  const member = thisOwnerOf(occurrence.choice.nodes[0]);
  return usesThis(occurrence) && !!member && !isStatic(member);
}
