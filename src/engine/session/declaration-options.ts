// The options that name and place a new factory.
import type { ts } from "ts-morph";
import { isNameTaken } from "../codegen/edits/declarations";
import type { ClassNode, TypeDeclaration } from "../semantics/hierarchy";
import { freeName, requireDeclarationName } from "../syntax/names";
import { factoryDestination, factoryPathFor } from "../transforms/products/placement";
import type { OptionContext, OptionSpec } from "./options";

type Suggestion<Target, Options, Result> = (context: OptionContext<Target, Options>) => Result;

/** The name of a declaration beside the target. The first of `preferredNames` that is free there is suggested. */
export function nameOption<Target extends ts.Node, Options>(
  help: { title: string; description: string; default: string },
  preferredNames: Suggestion<Target, Options, string[]>,
): OptionSpec<Target, Options, string> {
  return {
    kind: "text",
    ...help,
    suggest: (context) =>
      freeName(preferredNames(context), (name) => isNameTaken(context.project, name, context.target)),
    check: requireDeclarationName,
  };
}

/** The file of a factory that constructs the classes. */
export function factoryFileOption<Options extends { readonly name: string }>(
  description: string,
  classesOf: Suggestion<TypeDeclaration, Options, readonly ClassNode[]>,
): OptionSpec<TypeDeclaration, Options, string> {
  return {
    kind: "file",
    title: "File",
    description,
    default:
      "a new file beside the interface; the classes' own file if that holds them all and constructs or hides them",
    suggest: (context) =>
      factoryPathFor(context.project, context.target, classesOf(context), context.options.name),
    check: (file, context) =>
      void factoryDestination(context.project, file, context.target, classesOf(context)),
  };
}
