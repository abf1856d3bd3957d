import { ts } from "ts-morph";
import { addDeclarations } from "../../engine/codegen/edits/declarations";
import { type Destination, destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { defaultPathFor } from "../../engine/codegen/edits/file-names";
import { setAccessibility } from "../../engine/codegen/edits/members";
import { constructionOf } from "../../engine/codegen/signatures/construction";
import { factoryNames } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import { accessibilityOf, constructorAccessOf, isImportable } from "../../engine/semantics/access";
import { usesOf } from "../../engine/semantics/class-uses";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { runsAtLoadUpTo } from "../../engine/semantics/load-time";
import { referencesToMember } from "../../engine/semantics/references";
import { constructSignaturesOf, ownConstructorsOf } from "../../engine/semantics/signatures";
import { declarationAt, declaredName, subjectName } from "../../engine/semantics/symbols";
import { concreteClassAtCursor, isOnConstruction } from "../../engine/semantics/targets";
import { nameOption } from "../../engine/session/declaration-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { isInDocComment } from "../../engine/syntax/identifiers";
import { freeName, requireMemberName, upperFirst } from "../../engine/syntax/names";
import {
  contains,
  descendants,
  isInJavaScript,
  isWithin,
  nameText,
  pathOf,
  refuse,
  statementOf,
} from "../../engine/syntax/nodes";
import { withoutProse } from "../../engine/transforms/constructor-docs";
import { withoutStaticClass } from "../../engine/transforms/products/static-holder";
import {
  callInPlaceOf,
  listOddSites,
  removeUnusedAliases,
  requireEagerImport,
} from "../../engine/transforms/rewrite-sites";
import { declareFactory, type Factory, type FactoryStyle } from "./factory";
import { creationMethodsOf, methodsNamed, moveMembers } from "./members";

interface Options {
  readonly style: FactoryStyle;
  readonly name: string;
  readonly members: readonly string[];
  readonly method: string;
  readonly file: string;
}

export const factoryClass = defineRefactoring<ClassNode, Options>({
  id: "factory-class",
  title: "Extract Factory Class",
  kind: "extract",
  summary: "Moves creation into a factory that can grow, be injected or be faked.",
  offeredAt: isOnConstruction,
  findTarget: concreteClassAtCursor,
  options: {
    style: {
      kind: "choice",
      title: "Kind of factory",
      description: "What the factory is.",
      choices: [
        { value: "static", detail: "A class with a static method" },
        { value: "instance", detail: "An interface and a shared default instance, to inject or fake" },
        { value: "function", detail: "A plain function" },
      ],
    },
    name: nameOption(
      {
        title: "Factory name",
        description: "The name of the factory's class, interface or function.",
        default: "AFactory, or createA for a function",
      },
      ({ target, options }) => factoryNames(upperFirst(subjectName(target)), options.style),
    ),
    members: {
      kind: "list",
      title: "Static methods to move",
      description: "Static creation methods that move into the factory, with their callers.",
      asked: ({ project, target }) => creationMethodsOf(project, target).length > 0,
      candidates: ({ project, target }) => creationMethodsOf(project, target).map((value) => ({ value })),
      check: (members, { target }) => void methodsNamed(target, members),
    },
    method: {
      kind: "text",
      title: "Method name",
      description: "The name of the method that replaces `new`.",
      default: "create",
      asked: ({ options }) => options.style !== "function",
      suggest: ({ target, options }) => defaultMethod(target, options.members),
      check(method, { target, options }) {
        requireMemberName(method);
        if (
          options.members.includes(method) ||
          (options.style === "static" && method in Function.prototype) ||
          method === "prototype"
        ) {
          refuse(target, `The factory already has a \`${method}\`. Choose another name.`);
        }
      },
    },
    file: {
      kind: "file",
      title: "File",
      description: "Where the factory goes: a new file, or the class's own.",
      default: "a new file beside the class; its own file if that constructs the class or does not export it",
      suggest({ project, target, options }) {
        const name =
          options.style === "function" ? `${upperFirst(subjectName(target))}Factory` : options.name;
        const moved = methodsNamed(target, options.members);
        return defaultPathFor(project, target, name, {
          moved,
          staysInFile: isNeededInOwnFile(project, target, moved),
        });
      },
      check: (file, { project, target }) => void destinationAt(project, file, target),
    },
  },
  plan(target, options, draft) {
    const destination = destinationOf(draft, options, target);
    const moved = methodsNamed(target, options.members);
    const factory = declareFactory(draft, destination, options.style, options.name, moved);
    if (options.style === "function" && options.method !== defaultMethod(target, options.members))
      draft.note("A function has no method, so `method` does not apply. `name` names the function.");

    const isOpen = openConstructor(draft, target, moved);
    const members = moveMembers(draft, target, moved, factory);
    if (isOpen) {
      for (const site of usesOf(draft.project, target).sites.filter(
        (other) => !moved.some((member) => contains(member, other)),
      )) {
        draft.rewrite(site, () => rewriteSite(draft, site, target, destination, factory, options.method));
      }
      listOddSites(draft, target, moved);
      removeUnusedAliases(draft, target);
    }
    const isOpaque = destination.isNew && namesPrivateType(draft.project, target);
    const creation =
      isOpen &&
      withoutProse(constructionOf(draft, target, destination, [], isOpaque), isInJavaScript(target));
    const data = {
      ...factory.names,
      method: options.method,
      creation,
      members,
      signatures: members.flatMap(({ signatures }) => signatures),
    };
    const code = draft.render(`factory-class/${options.style}`, data, destination);
    addDeclarations(draft, destination, withoutStaticClass(draft, code, destination));
  },
});

function defaultMethod(target: ClassNode, members: readonly string[]): string {
  return freeName(["create", `create${upperFirst(subjectName(target))}`], (name) => members.includes(name));
}

/** Whether code that stays in the class's file will call the factory, which it could import only in a cycle. */
function isNeededInOwnFile(
  project: Project,
  target: ClassNode,
  moved: readonly ts.MethodDeclaration[],
): boolean {
  const isOpen = constructorAccessOf(project, target) === "public";
  const uses = [
    ...(isOpen ? usesOf(project, target).sites : []),
    ...moved.flatMap((method) => referencesToMember(project, method).filter((name) => !isInDocComment(name))),
  ];
  return uses.some(
    (use) =>
      pathOf(use) === pathOf(target) &&
      !isWithin(moved, use) &&
      !runsAtLoadUpTo(project, use, statementOf(target)),
  );
}

/** A factory that nothing calls yet is exported where the compiler would otherwise reject it as unused. */
function destinationOf(draft: Draft, { file, members }: Options, target: ClassNode): Destination {
  const { project } = draft;
  const destination = destinationAt(project, file, target);
  const isCalled = members.length > 0 || usesOf(project, target).sites.length > 0;
  if (destination.isExported || isCalled || !project.optionsOf(file).noUnusedLocals) return destination;
  const reason = `Nothing constructs \`${declaredName(target)}\` by name`;
  if (!ts.isSourceFile(statementOf(target).parent)) {
    refuse(target, `${reason}, so its factory would be an unused local, which noUnusedLocals forbids.`);
  }
  draft.note(`${reason}, so its factory has no caller yet.`);
  return { ...destination, isExported: true };
}

/** Whether anyone may construct the class. If not, only moved methods can make up the factory, and it is opened for them. */
function openConstructor(draft: Draft, target: ClassNode, moved: readonly ts.Node[]): boolean {
  const constructor = constructSignaturesOf(draft.project, target)[0]?.declaration;
  const access =
    constructor && ts.isConstructorDeclaration(constructor) ? accessibilityOf(constructor) : "public";
  if (access === "public") return true;
  const subject = `The constructor of \`${declaredName(target)}\` is ${access}`;
  const methods = creationMethodsOf(draft.project, target);
  if (constructor?.parent !== target)
    refuse(target, `${subject} and inherited, so a factory outside the class cannot call it.`);
  if (moved.length === 0) {
    const advice =
      methods.length > 0
        ? `Move its creation methods (members: ${methods.join(", ")}), or make it public.`
        : "Make it public first.";
    refuse(constructor, `${subject}, so a factory outside the class cannot call it. ${advice}`);
  }
  for (const ownConstructor of ownConstructorsOf(target)) setAccessibility(draft, ownConstructor, "public");
  draft.note(
    `The constructor is now public, so that \`${nameText(moved[0] ?? target)}\` can call it from the factory.`,
  );
  return false;
}

function rewriteSite(
  draft: Draft,
  site: ts.NewExpression,
  target: ClassNode,
  destination: Destination,
  factory: Factory,
  method: string,
): void {
  if (pathOf(site) === pathOf(target)) {
    if (destination.isNew)
      refuse(site, "It is in the class's own file, which would have to import its factory in a cycle.");
    if (runsAtLoadUpTo(draft.project, site, statementOf(target)))
      refuse(site, "It runs while the class is being defined, before the factory is.");
  }
  requireEagerImport(draft, site);
  draft.apply(site.getSourceFile(), callInPlaceOf(site, factory.creatorAt(site, method)));
}

/** A type that the class's file keeps to itself stays private, although the one constructor names it. */
function namesPrivateType(project: Project, target: ClassNode): boolean {
  const [signature, overload] = constructSignaturesOf(project, target);
  const isPrivate = (type: ts.Node): boolean =>
    ts.isSourceFile(type.parent) &&
    ts.isExternalModule(type.parent) &&
    !type.parent.isDeclarationFile &&
    !isImportable(project, type);
  return [...((!overload && signature?.declaration?.parameters) || [])]
    .flatMap((parameter) => descendants(parameter, ts.isTypeReferenceNode))
    .flatMap(({ typeName }) => declarationAt(project, typeName) ?? [])
    .some(isPrivate);
}
