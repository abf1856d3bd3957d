import type { TypeDeclaration } from "../semantics/hierarchy";
import { defaultFileHelp, factoryDestination, factoryPathFor } from "../transforms/products/placement";
import { type FamilyOptions, productMatrixOf } from "./family-options";
import type { OptionSpec } from "./options";

export interface FamilyFactoryOptions extends FamilyOptions {
  readonly name: string;
  readonly file: string;
}

/** Where the factories of all families go. */
export function familyFileOption(
  description: string,
): OptionSpec<TypeDeclaration, FamilyFactoryOptions, string> {
  return {
    kind: "file",
    title: "File",
    description,
    default: defaultFileHelp,
    suggest: (context) =>
      factoryPathFor(context.project, context.target, productMatrixOf(context).classes, context.options.name),
    check: (file, context) =>
      void factoryDestination(context.project, file, context.target, productMatrixOf(context).classes),
  };
}
