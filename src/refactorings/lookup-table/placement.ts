// Where the table stands: behind all that it reads, and ahead of all that reads it.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { hiddenMemberUses } from "../../engine/semantics/access";
import {
  expressionsRunBy,
  initialisedDeclarationAt,
  runningStatements,
} from "../../engine/semantics/load-time";
import { loadsOf } from "../../engine/semantics/module-graph";
import { contains, isStatic, pathOf, refuse } from "../../engine/syntax/nodes";

export interface Place {
  readonly statement: ts.Statement;
  readonly side: "before" | "after";
  /** The class of which the table is a static field, as its entries use private members. */
  readonly host?: ts.ClassDeclaration;
}

/** `entries` is the code of the table, and `eager` the part of it that runs when the table is made. */
export function placeOfTable(
  project: Project,
  key: ts.Expression,
  entries: readonly ts.Node[],
  eager: readonly ts.Node[],
): Place {
  const holder = ts.findAncestor(
    key,
    ({ parent }) => ts.isSourceFile(parent) || ts.isModuleBlock(parent),
  ) as ts.Statement;
  const { statements } = holder.parent as ts.SourceFile;
  const needed = eager.flatMap((code) => declarationsReadBy(project, code));
  const last = statements.findLast((statement) => needed.some((node) => contains(statement, node)));
  const firstUser = runningStatements(holder.getSourceFile()).find(
    (statement) => statements.includes(statement) && expressionsRunBy(project, statement).includes(key),
  );
  const latest = firstUser && firstUser.pos < holder.pos ? firstUser : holder;

  const [hidden] = hiddenMemberUses(project, entries);
  if (hidden) {
    const isOwn =
      ts.isClassDeclaration(holder) && holder.name && ts.findAncestor(key, ts.isClassLike) === holder;
    if (!isOwn || (last && last.pos > holder.pos) || firstUser === holder)
      refuse(hidden.use, `A table outside the class could not use \`${hidden.name}\`.`);
    return { statement: holder, side: "before", host: holder };
  }
  if (!last || last.pos < latest.pos) return { statement: latest, side: "before" };
  if (firstUser && firstUser.pos <= last.pos)
    refuse(firstUser, "This runs the branches before all of their constants are there to make a table of.");
  return { statement: last, side: "after" };
}

/** The field behind which a static table goes. */
export function lastStaticField({ members }: ts.ClassDeclaration): ts.ClassElement | undefined {
  return members.findLast((member) => ts.isPropertyDeclaration(member) && isStatic(member));
}

/** Whether the value comes from a module that loads this one, and so may not be there yet when the table is made. */
export function readsImportInCycle(project: Project, value: ts.Node): boolean {
  const home = pathOf(value);
  const sources = declarationsReadBy(project, value).map(pathOf);
  const loaded = new Set(sources.filter((path) => path !== home));
  if (loaded.size === 0 || !project.workspace.graph.closureOf(loaded).has(home)) return false;
  for (const path of loaded) {
    const file = project.paths.has(path) ? project.fileAt(path) : undefined;
    for (const next of file ? loadsOf(project, file) : []) loaded.add(next);
    if (loaded.has(home)) return true;
  }
  return false;
}

function declarationsReadBy(project: Project, code: ts.Node): ts.Declaration[] {
  if (ts.isFunctionLike(code)) return [];
  return expressionsRunBy(project, code).flatMap((name) => initialisedDeclarationAt(project, name) ?? []);
}
