import type { TypeDeclaration } from "../semantics/hierarchy";
import { defaultFileHelp, factoryHome, factoryPathFor } from "../transforms/products/home";
import { type FamilyOptions, lineupOf } from "./family-options";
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
      factoryPathFor(context.project, context.target, lineupOf(context).classes, context.options.name),
    check: (file, context) =>
      void factoryHome(context.project, file, context.target, lineupOf(context).classes),
  };
}
