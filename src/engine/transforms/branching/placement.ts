import { ts } from "ts-morph";
import { type Destination, destinationAt } from "../../codegen/edits/destination";
import { defaultPathFor } from "../../codegen/edits/file-names";
import type { Project } from "../../project/project";
import { expressionsRunBy, runningStatements } from "../../semantics/load-time";
import { pathOf, refuse } from "../../syntax/nodes";
import type { Family } from "./family";
import { companionsOf, needsOwnFile, nodesOf } from "./helpers";
import { layoutOf, type LayoutOptions } from "./layout";
import { originOf } from "./lookup";

/** A new file, unless the moved code would have to import from its old one, in a cycle. */
export function defaultPathOf(
  project: Project,
  family: Family,
  options: LayoutOptions,
  name: string,
): string {
  const { anchor, cases, operations } = family;
  const layout = layoutOf(project, family, options);
  const helpers = [...layout.helpers.keys()];
  const companions = companionsOf(project, family, helpers);
  const carried = [...helpers, ...companions];
  const nodes = [...layout.nodes, ...companions.flatMap(nodesOf)];
  const origins = cases.flatMap(({ values }) => values.flatMap((value) => originOf(project, value) ?? []));
  const staysInFile =
    layout.access === "inside" ||
    origins.some((origin) => pathOf(origin) === pathOf(anchor)) ||
    needsOwnFile(project, nodes, carried);
  const moved = [...operations.flatMap(({ region }) => region.code), ...carried];
  return defaultPathFor(project, family.host ?? anchor, name, { moved, staysInFile });
}

/** In their own file the classes follow the code that uses them, unless loading the file runs that code sooner. */
export function placeOfFamily(
  project: Project,
  family: Family,
  path: string,
): { destination: Destination; side: "before" | "after" } {
  const { anchor, host, operations } = family;
  const destination = destinationAt(project, path, host ?? anchor);
  if (destination.isNew) {
    const [local] = operations.flatMap(({ region }) => region.outerLocals);
    if (local)
      refuse(
        local.declaration,
        `The branches use the local \`${local.name}\`, so they have to stay in this file.`,
      );
    return { destination, side: "after" };
  }
  const reads = operations.map(({ subject }) => subject.tests[0].read);
  const early = runningStatements(anchor.getSourceFile()).find(
    (statement) =>
      statement.pos <= anchor.pos &&
      expressionsRunBy(project, statement).some((node) => reads.some((read) => read === node)),
  );
  if (early && ts.isSourceFile(anchor.parent))
    return { destination: { ...destination, near: early }, side: "before" };
  const isDeclared =
    ts.isClassDeclaration(anchor) ||
    ts.isFunctionDeclaration(anchor) ||
    operations.some(({ subject }) => subject.owner.parent.parent?.parent === anchor);
  return { destination, side: early || !isDeclared ? "before" : "after" };
}
