import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { blockOf, insertBefore } from "../../engine/codegen/edits/statements";
import { isExhaustive, neverEnds } from "../../engine/patterns/branching/coverage";
import {
  type Arm,
  exits,
  lacksDefault,
  type Ladder,
  siblingsOf,
} from "../../engine/patterns/branching/ladders";
import type { Family } from "../../engine/patterns/products/families";
import { nounOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import { commute, effectsOf, isDroppable } from "../../engine/semantics/effects";
import type { TypeDeclaration } from "../../engine/semantics/hierarchy";
import { codeOf, indentAll } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { lowerFirst } from "../../engine/syntax/names";
import {
  isAssignment,
  isInJavaScript,
  parenthesized,
  refuse,
  statementOf,
  unwrap,
} from "../../engine/syntax/nodes";
import {
  freeVariable,
  needsOwnBlock,
  neutralRenames,
  replaceStatements,
} from "../../engine/transforms/choices/scopes";
import { callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { type FamilyChoice, redundantAnnotationOf, type Version } from "./branches";

const variableNames = ["factory", "family"];

/** How code at a node names the parts of the new factory. */
export interface Names {
  interfaceAt(at: InsertionPoint): string;
  instanceAt(family: Family, at: InsertionPoint): string;
  methodFor(type: TypeDeclaration): string;
}

/** Turns the branches into a choice of factory, followed by one copy of their code. `call` makes that choice, if given. */
export function mergeBranches(draft: Draft, choice: FamilyChoice, names: Names, call?: string): void {
  const [version] = choice.versions.values();
  if (!version) return;
  if ("ladder" in choice) mergeLadder(draft, choice.ladder, choice.versions, version, names, call);
  else mergeTernary(draft, choice.ternary, choice.versions, version, names, call);
}

function mergeLadder(
  draft: Draft,
  ladder: Ladder,
  versions: ReadonlyMap<Arm, Version>,
  version: Version,
  names: Names,
  call: string | undefined,
): void {
  const [start] = ladder.statements;
  const [first] = version.code;
  if (!start || !first) return;
  requireSameTests(draft.project, ladder);
  const end = draft.styleAt(start).semicolons ? ";" : "";
  const variable = freeVariable(draft, ladder.statements, variableNames);
  const renames = version.sites.flatMap(({ type }, index) => {
    const values = [...versions.values()].flatMap(({ sites }) => sites[index]?.site ?? []);
    const isFirstOfType = version.sites.findIndex((other) => other.type === type) === index;
    return isFirstOfType
      ? neutralRenames(draft, ladder.statements, version.code, values, lowerFirst(nounOf(type)))
      : [];
  });
  const copy = codeOf(spanWithComments(first, version.code.at(-1)), [
    ...callsOf(version, variable, names),
    ...renames,
  ]);
  const others = ladder.arms.filter((arm) => !versions.has(arm) && !arm.fallsThrough);
  const isOpen =
    others.some((arm) => !neverEnds(draft.project, arm)) ||
    (lacksDefault(ladder) && !isExhaustive(draft.project, ladder));
  const instanceOf = (arm: Arm): string | undefined => {
    const family = versions.get(arm)?.family;
    return family && names.instanceAt(family, start);
  };

  const [one, other] = call ? [] : ladder.arms.map(instanceOf);
  const [condition] = ladder.tests;
  let head: string;
  if (call) head = `const ${variable} = ${call}${end}`;
  else if (ts.isIfStatement(start) && condition && ladder.arms.length === 2 && one && other && !isOpen) {
    const isLoose =
      ts.isConditionalExpression(condition) ||
      isAssignment(condition) ||
      (ts.isBinaryExpression(condition) && condition.operatorToken.kind === ts.SyntaxKind.CommaToken);
    head = `const ${variable} = ${isLoose ? `(${codeOf(condition)})` : codeOf(condition)} ? ${one} : ${other}${end}`;
  } else {
    const type = isInJavaScript(start) ? "" : `: ${names.interfaceAt(start)}${isOpen ? " | undefined" : ""}`;
    const assignment = (arm: Arm): string | undefined =>
      instanceOf(arm) && `${variable} = ${instanceOf(arm)}${end}`;
    const selection = (ts.isSwitchStatement(start) ? switchCode : ladderCode)(draft, ladder, assignment);
    head = `let ${variable}${type}${end}\n${selection}`;
  }
  // Without semicolons, a line that starts with a bracket would continue the one above.
  const next = siblingsOf(start).find(({ pos }) => pos >= (ladder.statements.at(-1)?.end ?? 0));
  const mayJoin = [first, next].some((statement) => statement && startsWithBracket(statement)) && !end;
  const isBlock = isOpen || mayJoin || needsOwnBlock(version.code as ts.Statement[], ladder.statements);
  const body = isBlock ? `${isOpen ? `if (${variable}) ` : ""}${blockOf(draft, copy, start)}` : copy;
  replaceStatements(draft, ladder.statements, `${head}\n${body}`);
}

/** Plain ifs in a row become one ladder, which no longer evaluates the tests behind the one that holds. */
function requireSameTests(project: Project, { statements, arms, tests }: Ladder): void {
  const open = arms.filter((arm) => !arm.isRest && !arm.jump && !exits(arm.statements));
  if (statements.length < 2 || open.length === 0) return;
  const later = effectsOf(project, tests.slice(1));
  if (
    !isDroppable(later) ||
    !commute(
      later,
      effectsOf(
        project,
        open.flatMap((arm) => arm.statements),
      ),
    )
  )
    refuse(
      statements[0] as ts.Node,
      "A branch may change what a later test reads, or a test may have effects.",
    );
}

function startsWithBracket(statement: ts.Node): boolean {
  return /^[([`+\-/<]/.test(statement.getText());
}

function ladderCode(
  draft: Draft,
  { arms, tests, statements }: Ladder,
  assignment: (arm: Arm) => string | undefined,
): string {
  return arms
    .map((arm, index) => {
      const test = tests[index];
      const body = blockOf(draft, assignment(arm) ?? codeOfArm(arm), statements[0] as ts.Node);
      return test ? `if (${codeOf(test)}) ${body}` : body;
    })
    .join(" else ");
}

function switchCode(
  draft: Draft,
  { arms, tests, statements }: Ladder,
  assignment: (arm: Arm) => string | undefined,
): string {
  const start = statements[0] as ts.Node;
  const { indent, semicolons } = draft.styleAt(start);
  const leave = `break${semicolons ? ";" : ""}`;
  const clauses = arms.map((arm) => {
    const labels = [
      ...arm.labels.map(({ value }) => `case ${codeOf(value)}:`),
      ...(arm.isDefault ? ["default:"] : []),
    ];
    const assigned = assignment(arm);
    const goesOn = assigned !== undefined || !(arm.fallsThrough || neverEnds(draft.project, arm));
    const body = [assigned ?? codeOfArm(arm), goesOn ? leave : ""].filter(Boolean).join("\n");
    const declares = !assigned && arm.statements.some(ts.isVariableStatement);
    return (
      labels.join("\n") + (declares ? ` ${blockOf(draft, body, start)}` : `\n${indentAll(body, indent)}`)
    );
  });
  return `switch (${codeOf(tests[0] as ts.Node)}) ${blockOf(draft, clauses.join("\n"), start)}`;
}

function codeOfArm({ statements }: Arm): string {
  const [first] = statements;
  return first ? codeOf(spanWithComments(first, statements.at(-1))) : "";
}

function mergeTernary(
  draft: Draft,
  ternary: ts.ConditionalExpression,
  versions: ReadonlyMap<ts.Expression, Version>,
  version: Version,
  names: Names,
  call: string | undefined,
): void {
  const picks = (call ? [] : [...versions]).map(([value, { family }]) => ({
    start: value.getStart(),
    end: value.end,
    text: names.instanceAt(family, ternary),
  }));
  const selection = call ?? codeOf(ternary, picks);
  const value = version.code[0] as ts.Expression;
  const whole = parenthesized(ternary);
  const holder = ts.isVariableDeclaration(whole.parent) ? whole.parent.parent.parent : whole.parent;
  const isFirst =
    ts.isReturnStatement(holder) ||
    (ts.isVariableStatement(holder) && holder.declarationList.declarations.length === 1);
  const isOnlySite = version.sites.length === 1 && version.sites[0]?.site === unwrap(value);
  if (call && isOnlySite) draft.replace(whole, codeOf(value, callsOf(version, call, names)));
  else if (isFirst && "statements" in holder.parent) {
    const variable = freeVariable(draft, [holder], variableNames);
    insertBefore(
      draft,
      holder,
      `const ${variable} = ${selection}${draft.styleAt(holder).semicolons ? ";" : ""}`,
    );
    draft.replace(ternary, codeOf(value, callsOf(version, variable, names)));
  } else if (isOnlySite && statementOf(whole).getStart() < whole.getStart()) {
    draft.replace(whole, codeOf(value, callsOf(version, `(${selection})`, names)));
  } else refuse(ternary, "There is no place for a variable that holds the factory.");
}

function callsOf({ sites }: Version, factory: string, names: Names): TextEdit[] {
  return sites.flatMap(({ site, type }) => {
    const annotation = redundantAnnotationOf(site);
    const removal = annotation ? [{ start: annotation.pos - 1, end: annotation.end, text: "" }] : [];
    return [...removal, ...callInPlaceOf(site, `${factory}.${names.methodFor(type)}`)];
  });
}
