import { ts } from "ts-morph";
import { UsageError } from "../../engine/errors";
import {
  familyFactoriesFor,
  type FamilyFactory,
  productsOf,
} from "../../engine/patterns/factories/family-factories";
import { keyedFactoriesFor, type KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import { methodFactoriesFor, type MethodFactory } from "../../engine/patterns/factories/method-factories";
import type { Family } from "../../engine/patterns/products/families";
import type { Project } from "../../engine/project/project";
import { cursorAtTarget, headAtCursor } from "../../engine/semantics/cursor";
import { type ClassNode, isConcrete, type TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName, symbolOf } from "../../engine/semantics/symbols";
import { refuseAt, typeAtCursor } from "../../engine/semantics/targets";
import type { OptionContext } from "../../engine/session/options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { occurrences } from "../../engine/syntax/identifiers";
import { requireDeclarationName } from "../../engine/syntax/names";
import { contains, isFunctionNode, nameText, pathOf, refuse } from "../../engine/syntax/nodes";
import { addFamily, familyDestination, familyFactoryName, familyFactoryPath, newFamily } from "./family";
import { addToKeyedFactory } from "./keyed";
import { defaultKeyText, keyNamed } from "./keys";
import { addProductMethod, defaultMethodName } from "./method";

interface Target {
  readonly type: TypeDeclaration;
  readonly keyed: readonly (KeyedFactory | MethodFactory)[];
  readonly abstract: readonly FamilyFactory[];
}

interface Options {
  readonly family: string;
  readonly factory: string;
  readonly name: string;
  readonly file: string;
}

type Context = OptionContext<Target, Options>;
type Factory = KeyedFactory | MethodFactory | FamilyFactory;

export const addProduct = defineRefactoring<Target, Options>({
  id: "add-product",
  title: "Add Product to Factory",
  kind: "rewrite",
  summary: "Makes a new class known to its interface's factory: key, case and import.",
  offeredAt(cursor) {
    const node = headAtCursor(cursor, ts.isClassLike);
    return !!node && isConcrete(node) && !!node.heritageClauses;
  },
  findTarget(cursor, project) {
    const type = typeAtCursor(cursor, project) ?? refuseAt(cursor, "There is no class here.");
    const all = isConcrete(type)
      ? [...keyedFactoriesFor(project, type), ...methodFactoriesFor(project, type)]
      : [];
    const keyed = all.filter(({ known }) => !known.has(type as ClassNode));
    const abstract = familyFactoriesFor(project, type);
    if (keyed.length + abstract.length > 0) return { type, keyed, abstract };
    if (all[0]) refuse(all[0].holder, `\`${all[0].name}\` already constructs \`${subjectName(type)}\`.`);
    if (!isConcrete(type))
      refuse(type, `\`${subjectName(type)}\` is neither a concrete class nor an abstract factory.`);
    refuse(
      type,
      `No factory makes the kind of thing that \`${subjectName(type)}\` is. keyed-factory generates one from its interface.`,
      "keyed-factory",
    );
  },
  options: {
    family: {
      kind: "text",
      title: "Family",
      description:
        "Adds a whole family to an abstract or service factory: `Name=A,B`, or `Name` if the classes' names or folders show it.",
      hint: "The new family's name. If the classes' names or folders do not show its members, list them: `Name=A,B`.",
      default: "the class's own, if only an abstract factory fits",
      asked: ({ target }) => target.keyed.length === 0 && !isConcrete(target.type),
    },
    factory: {
      kind: "choice",
      title: "Factory",
      description: "Which factory, if several fit: its name, `path#Name` or `path:line`.",
      hint: "The factory to add it to.",
      default: "the only one that fits",
      asked: (context) => fitting(context).length > 1,
      candidates: (context) =>
        fitting(context).map((factory) => ({
          value: context.project.where(factory.holder),
          label: factory.name,
        })),
      check: (factory, context) => void factoryOf({ ...context, options: { ...context.options, factory } }),
    },
    name: {
      kind: "text",
      title: "Name",
      description: "The new key or method, or the name of the new family's factory.",
      default: "spelled as the others are",
      suggest(context) {
        const factory = factoryOf(context);
        if (factory.kind === "methods") return defaultMethodName(factory, context.target.type as ClassNode);
        return factory.kind === "keyed"
          ? defaultKeyText(context.project, factory, context.target.type as ClassNode)
          : familyFactoryName(factory, familyOf(context, factory));
      },
      check(name, context) {
        const factory = factoryOf(context);
        if (name === "") throw new UsageError("The name is empty.");
        if (factory.kind === "keyed") keyNamed(context.project, factory, name);
        else requireDeclarationName(name);
      },
    },
    file: {
      kind: "file",
      title: "File",
      description: "Where a new family's factory goes: a new file, or that of another family's.",
      default: "with the other families if they share a file, or else a new file",
      asked: (context) => factoryOf(context).kind === "family",
      suggest(context) {
        const factory = factoryOf(context);
        return factory.kind !== "family"
          ? ""
          : familyFactoryPath(context.project, factory, familyOf(context, factory), context.options.name);
      },
      check(file, context) {
        const factory = factoryOf(context);
        if (factory.kind === "family") familyDestination(context.project, factory, file);
        else if (file && file !== pathOf(factory.holder))
          throw new UsageError("A new key makes no file, so `file` does not apply.");
      },
    },
  },
  plan(target, options, draft) {
    const context = { project: draft.project, target, options };
    const factory = factoryOf(context);
    if (factory.kind === "keyed") addToKeyedFactory(draft, factory, target.type as ClassNode, options.name);
    else if (factory.kind === "methods")
      addProductMethod(draft, factory, target.type as ClassNode, options.name);
    else addFamily(draft, factory, familyOf(context, factory), options.name, options.file);
  },
});

function fitting({ project, target, options }: Context): Factory[] {
  if (options.family) return [...target.abstract];
  const open = target.abstract.filter(
    (factory) =>
      !factory.models.some((model) => productsOf(project, factory, model).includes(target.type as ClassNode)),
  );
  const families = open.length > 0 ? open : target.abstract;
  if (options.factory) return [...target.keyed, ...families];
  const withKeys = target.keyed.filter(({ kind }) => kind === "keyed");
  return [...([withKeys, families].find(({ length }) => length > 0) ?? target.keyed)];
}

function factoryOf(context: Context): Factory {
  const { project, target, options } = context;
  const all = fitting(context);
  const [only, another] = options.factory
    ? all.filter((factory) => isNamedBy(project, factory, options.factory))
    : all;
  if (only && !another) return only;
  const list = all.map((factory) => `\`${factory.name}\` (${project.where(factory.holder)})`).join(", ");
  if (all.length === 0)
    refuse(
      target.type,
      `No abstract factory makes \`${subjectName(target.type)}\`, so there is no family to add.`,
    );
  refuse(
    target.type,
    only
      ? `Several factories fit: ${list}. Choose one with \`--factory\`.`
      : `\`${options.factory}\` is not a factory that lacks \`${subjectName(target.type)}\`. These are: ${list}.`,
  );
}

/** A factory also goes by its class, and a table by the function that reads it. */
function isNamedBy(project: Project, factory: Factory, text: string): boolean {
  const { holder, name: label } = factory;
  if (!/[#:/]|\.[cm]?[jt]sx?$/.test(text)) {
    const isDeclaredBeside = occurrences(holder.getSourceFile(), text).some(
      ({ parent }) =>
        nameText(parent) === text &&
        (ts.isFunctionLike(parent) || ts.isClassLike(parent) || ts.isVariableDeclaration(parent)),
    );
    if (label === text || label.split(".").includes(text)) return true;
    return isDeclaredBeside && isNamedBy(project, factory, `${pathOf(holder)}#${text}`);
  }
  const { node, file } = cursorAtTarget(project, text);
  const named = ts.findAncestor(node, (above) => ts.isClassElement(above) || above.parent === file) ?? file;
  const isOverload = ts.isFunctionLike(named) && !isFunctionNode(named);
  const aimed = (isOverload && symbolOf(project, named).declarations?.find(isFunctionNode)) || named;
  const readsTable =
    !ts.isFunctionLike(holder) &&
    file === holder.getSourceFile() &&
    aimed
      .getText()
      .split(/[^\w$#]/)
      .includes(label.replace(/.*\./, ""));
  const nodes = factory.kind === "family" ? [holder, ...factory.models] : [holder];
  return readsTable || nodes.some((other) => contains(aimed, other) || contains(other, node));
}

function familyOf({ project, target, options }: Context, factory: FamilyFactory): Family {
  return newFamily(project, factory, target.type, options.family);
}
