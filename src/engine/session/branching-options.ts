// The options that state, strategy and command share.
import type { Choice } from "../api";
import { type Branching, nameOfFunction } from "../patterns/branching/branchings";
import type { Project } from "../project/project";
import { familyOf, type PatternId } from "../transforms/branching/family";
import type { BranchingOptions } from "../transforms/branching/move";
import { defaultPathOf, placeOfFamily } from "../transforms/branching/placement";
import type { OptionSpec } from "./options";

type Shared = "style" | "unknown" | "access";

export function branchingOptions<Target, Options>(
  id: PatternId,
  asked?: OptionSpec<Target, Options, unknown>["asked"],
): { [Name in Shared]: OptionSpec<Target, Options, BranchingOptions[Name]> } {
  return {
    style: {
      kind: "choice",
      title: "Style",
      description: "What each case is.",
      default:
        id === "state" ? "a class, if each status has a name" : "a class where the code around is a class",
      choices: [
        { value: "auto", detail: "Whichever suits the code." },
        { value: "class", detail: "A class for each case." },
        { value: "object", detail: "An object literal for each case, in one record." },
      ],
      asked,
      isMinor: true,
    },
    unknown: {
      kind: "choice",
      title: "Unknown values",
      description: "When a value that the type rules out gets a case of its own.",
      choices: [
        { value: "auto", detail: "If the program shows that one can arrive." },
        { value: "keep", detail: "Always." },
      ],
      asked,
      isMinor: true,
    },
    access: {
      kind: "choice",
      title: "Private members",
      description: "How the cases reach private members.",
      default: "direct; view where the project has its own templates",
      choices: [
        { value: "auto", detail: "Direct, unless the project has its own templates." },
        { value: "direct", detail: "They are passed in, or lose `private`." },
        { value: "view", detail: "Through a narrow interface, which is built at each call." },
      ],
      asked,
      isMinor: true,
    },
  };
}

/** A value that could be meant, for the option that picks one. */
export function candidateOf({
  name,
  branchings,
}: {
  name: string;
  branchings: readonly Branching[];
}): Choice {
  return {
    value: name,
    detail: `Tested in ${branchings.map(({ owner }) => nameOfFunction(owner)).join(", ")}`,
  };
}

export function defaultFileFor(
  project: Project,
  id: PatternId,
  branchings: readonly Branching[],
  options: Omit<BranchingOptions, "file">,
): string {
  return defaultPathOf(
    project,
    familyOf(project, branchings, id, options.unknown === "keep"),
    options,
    options.name,
  );
}

export function checkFile(
  project: Project,
  id: PatternId,
  branchings: readonly Branching[],
  file: string,
): void {
  placeOfFamily(project, familyOf(project, branchings, id), file);
}
