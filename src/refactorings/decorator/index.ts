import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { type Destination, destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { defaultPathFor } from "../../engine/codegen/edits/file-names";
import { refer } from "../../engine/codegen/imports/refer";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { typeArgumentsTowards, withTypeArguments } from "../../engine/codegen/printing/supertypes";
import { hasInterfacePrefix } from "../../engine/codegen/signatures/names";
import { prefersParameterProperties } from "../../engine/codegen/signatures/parameter-properties";
import type { Project } from "../../engine/project/project";
import { expressionsRunBy, runningStatements } from "../../engine/semantics/load-time";
import { membersOf } from "../../engine/semantics/members";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, requireDeclarationName } from "../../engine/syntax/names";
import { isAmbient, isWithin, pathOf, refuse } from "../../engine/syntax/nodes";
import { type Decorated, requiredBaseOf } from "./base";
import { factoriesNamed, factoryChoices } from "./factory";
import { forwarded } from "./forwarding";
import { interfaceAtCursor, isOnInterface } from "./target";
import { sharedWrap, wrapResults } from "./wrap";

interface Options {
  readonly name: string;
  readonly factory: string;
  readonly file: string;
}

const template = "decorator/class";

/** More optional methods than this are taken over in one loop. */
const mostOptionalGetters = 3;

export const decorator = defineRefactoring<Decorated, Options>({
  id: "decorator",
  title: "Generate Decorator",
  kind: "extract",
  summary: "Adds logging, caching or retries to any implementation without touching it.",
  offeredAt: isOnInterface,
  findTarget: interfaceAtCursor,
  options: {
    name: {
      kind: "text",
      title: "Class name",
      description: "The name of the decorator.",
      default: "ADecorator",
      suggest({ project, target }) {
        const subject = target.name.text
          .slice(hasInterfacePrefix(target.name.text) ? 1 : 0)
          .replace(/(?<=.)Interface$/, "");
        const names = [`${subject}Decorator`, `Forwarding${subject}`, `${subject}Wrapper`];
        return names.find((name) => !isNameTaken(project, name, target)) ?? `${subject}Decorator`;
      },
      check: requireDeclarationName,
    },
    factory: {
      kind: "choice",
      title: "Factory",
      description:
        "A function, method or factory class, as `path#Name`, whose results get wrapped, so that all its clients get the decorator.",
      hint: "Wraps what this factory makes, so that all its clients get the decorator.",
      asked: ({ project, target }) => factoryChoices(project, target).length > 0,
      candidates: ({ project, target }) => [{ value: "", label: "None" }, ...factoryChoices(project, target)],
      check: (factory, { project, target }) => void (factory && factoriesNamed(project, target, factory)),
    },
    file: {
      kind: "file",
      title: "File",
      description: "Where the decorator goes: a new file, or the interface's own.",
      default: "a new file beside the interface; its own file if the interface is not exported",
      suggest: ({ project, target, options }) => defaultFile(project, target, options),
      check: (file, { project, target, options }) =>
        void destinationFor(project, file, target, options.factory),
    },
  },
  plan(target, options, draft) {
    const { project } = draft;
    const destination = destinationFor(project, options.file, target, options.factory);
    const declared = declare(draft, destination, options.name);
    const factories = options.factory ? factoriesNamed(project, target, options.factory) : [];
    const { values, isShared } = wrapResults(draft, target, declared, factories);
    const data = {
      ...classData(draft, target, destination, factories.length > 0),
      name: options.name,
      sharedWrap: isShared ? sharedWrap : "",
    };
    const code = draft.render(template, data, destination);
    const earlyCaller = destination.isNew ? undefined : firstUseAbove(project, target, values);
    if (earlyCaller) addDeclarations(draft, { ...destination, near: earlyCaller }, code, "before");
    else addDeclarations(draft, destination, code);
  },
});

/** A class is not hoisted, so it has to stand above a statement that wraps a value while the file loads. */
function firstUseAbove(
  project: Project,
  target: Decorated,
  values: readonly ts.Expression[],
): ts.Statement | undefined {
  return runningStatements(target.getSourceFile())
    .filter(({ end }) => end <= target.pos)
    .find((statement) => expressionsRunBy(project, statement).some((run) => isWithin(values, run)));
}

function destinationFor(project: Project, path: string, target: Decorated, factory: string): Destination {
  if (path === pathOf(target) && isAmbient(target))
    refuse(target, "Only declarations can stand here, so the decorator needs a file of its own.");
  // A class that nothing uses yet and that nothing can import would be dead code.
  const isExported = !factory && ts.isSourceFile(target.parent) ? true : undefined;
  return destinationAt(project, path, target, isExported);
}

function defaultFile(project: Project, target: Decorated, { name, factory }: Options): string {
  // A key that is a constant would have the decorator's file and the factory's load each other.
  const hasOwnKey = membersOf(project, target).some(({ key }) => /^\[(?!Symbol\.)/.test(key));
  return defaultPathFor(project, target, name, { staysInFile: !!factory && hasOwnKey });
}

function classData(draft: Draft, target: Decorated, destination: Destination, wrapsResults: boolean): object {
  const { project } = draft;
  const generics = typeParametersOf(draft, target.typeParameters, destination);
  const type = refer(draft, target, destination, "type") + generics.passed;
  const declared = membersOf(project, target);
  const isMember = (name: string): boolean => declared.some(({ key }) => key === name);
  const inner = freeName(["inner", "wrapped", "decorated"], isMember);
  const rewrap = freeName(["rewrap", "decorate", "decorateResult"], isMember);
  const base = requiredBaseOf(project, target);
  const wrapper = {
    target,
    destination,
    type,
    inner,
    rewrap,
    wrapsResults,
    inherited: base ? membersOf(project, base) : [],
  };
  const members = declared
    .filter(({ isPublic }) => isPublic)
    .map((member) => forwarded(draft, wrapper, member));
  // A project's own template may know only getters.
  const settled = draft.templates.get(template).text.includes("optionalMethods")
    ? members.filter((member) => member.settled)
    : [];
  const loops = settled.length > mostOptionalGetters;
  const takenOver = settled.filter((member) => loops || member.defined);
  const all = members.filter((member) => !takenOver.includes(member));
  const bound = all.flatMap((member) => member.bound ?? []);
  const defined = all.flatMap((member) => member.defined ?? []);
  const usesParameterProperty = prefersParameterProperties(project, target);
  return {
    type,
    inner,
    typeParameters: generics.declared,
    typeArguments: generics.passed,
    usesParameterProperty,
    base: base
      ? withTypeArguments(
          refer(draft, base, destination),
          typeArgumentsTowards(draft, target, base, destination),
        )
      : "",
    hasSetUp: !!base || !usesParameterProperty || bound.length + defined.length + takenOver.length > 0,
    optionalMethods: takenOver.map((member) => member.settled),
    loops,
    bound,
    defined,
    members: all
      .filter((member) => !member.defined)
      .map(({ modifier, method, property }) => ({ modifier, method, property })),
    rewrap: all.some(({ method }) => method?.result.includes(`this.${rewrap}(`)) ? rewrap : "",
  };
}
