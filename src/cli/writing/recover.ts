import { Refusal } from "../../engine/errors";
import { relative } from "../../engine/project/paths";
import { RealPaths } from "../../engine/project/real-paths";
import { Journal } from "./journal";
import type { Replacement } from "./replacement";
import { uninterrupted } from "./signals";

export function anotherRunIsWriting({ pid }: Journal): Refusal {
  return new Refusal(
    `Another run (process ${pid}) is writing to this project. Try again when it has finished.`,
  );
}

/** Settles the writes that were killed in or above `folder`. Returns what to tell the user, line by line. */
export function recover(folder: string, cwd: string): string[] {
  return Journal.findFrom(new RealPaths().of(folder)).flatMap((journal) => {
    if (journal.belongsToAnotherRun) throw anotherRunIsWriting(journal);
    return uninterrupted(() => {
      const messages = journal.isSwapping ? settle(journal.replacements, cwd) : [];
      journal.remove();
      return messages;
    });
  });
}

/** Undoes the write, unless the user has built on its changes since and it can still be finished. */
function settle(replacements: readonly Replacement[], cwd: string): string[] {
  const builtOn = replacements.filter(({ isSwapped, holds }) => isSwapped && holds === "other");
  const canFinish = replacements.every(({ isSwapped, holds }) =>
    isSwapped ? holds === "after" || holds === "other" : holds !== "other",
  );
  if (builtOn.length > 0 && canFinish) {
    for (const replacement of replacements) if (!replacement.isSwapped) replacement.swap();
    return ["An earlier run was stopped while it wrote. Its changes are now complete."];
  }
  for (const replacement of replacements) replacement.undo();
  return [
    "An earlier run was stopped while it wrote. Its changes are now undone.",
    ...builtOn.map(
      ({ entry }) => `${relative(cwd, entry.path)}:1: Edited since then, so it keeps those changes.`,
    ),
  ];
}
