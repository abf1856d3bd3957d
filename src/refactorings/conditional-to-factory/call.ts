import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import { blockOf, remove } from "../../engine/codegen/edits/statements";
import { type Arm, endedBy, exits } from "../../engine/patterns/branching/ladders";
import { capturesOf } from "../../engine/semantics/captures";
import { referencesTo } from "../../engine/semantics/references";
import { codeOf, spanOf } from "../../engine/syntax/code";
import { attachedComments, commentsBefore, endWithComments } from "../../engine/syntax/comments";
import { lowerFirst } from "../../engine/syntax/names";
import {
  contains,
  isConst,
  isFunctionNode,
  isWithin,
  isWritten,
  parenthesized,
  refuse,
} from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import {
  blockNamesOf,
  freeVariable,
  mentions,
  needsOwnBlock,
  neutralRenames,
  replaceStatements,
} from "../../engine/transforms/choices/scopes";
import { ExtractedFunction } from "../../engine/transforms/extract-function/extracted-function";
import { plainAssignmentIn, replacedSpanOf } from "../../engine/transforms/extract-function/fragment";
import { withoutAsync } from "../../engine/transforms/extract-function/pauses";
import { type ConstructionChoice, freshVariable, isReturning, isWholeValue } from "./choice";
import type { Occurrence } from "./inputs";
import { awaitsOf, endingOf, handsOnPromise, needsTemporary, placeOfChoice } from "./movable";
import type { Product } from "./products";

export interface Call {
  readonly code: string;
  /** What the constructed thing is called. */
  readonly noun: string;
  /** As the factory declares it. */
  readonly resultType: string;
}

/** Puts the call where the choice stood, with one copy of what the arms did with the result. */
export function replaceChoice(draft: Draft, { choice, extraction }: Occurrence, call: Call): void {
  const { project } = draft;
  const { ladder, nodes, moved, declarations = [] } = choice;
  const [start] = nodes;
  const file = start.getSourceFile();
  const replaced = choice.isWhole ? replacedSpanOf(extraction.fragments[0]) : spanOf(start);
  for (const statement of declarations.filter(({ end }) => end <= replaced.start)) {
    const uses = capturesOf(project, [statement]).outputs.flatMap((output) => output.uses);
    if (choice.isWhole || uses.every((use) => isWithin(moved, use))) remove(draft, statement);
  }
  if (choice.isWhole) {
    const extracted = new ExtractedFunction(draft, extraction);
    return draft.apply(file, extracted.callEdits(call.code, extracted.speller(start), start));
  }
  const isAsync = awaitsOf(project, choice).length > 0;
  const isHandedOn = isAsync && handsOnPromise(project, choice);
  if (isHandedOn) draft.apply(file, withoutAsync(draft, [placeOfChoice(project, choice)]).edits);
  const code = isAsync && !isHandedOn ? `await ${call.code}` : call.code;
  const product = choice.products.find(({ sites }) => sites.length > 0);
  if (!ladder || !product) return draft.apply(file, [valueEdit(start, code)]);
  const usage = usageCode(draft, choice, product, { ...call, code });
  const isOnlyCall = !isAsync && usage.replace(/;$/, "") === `return ${code}`;
  if (isOnlyCall && isWholeArrowBody(ladder.statements)) draft.replace(start.parent, code);
  else replaceStatements(draft, ladder.statements, usage);
}

/** Whether the braces of an arrow function hold these statements and nothing else, not even a comment. */
function isWholeArrowBody(statements: readonly ts.Statement[]): boolean {
  const block = statements[0]?.parent;
  if (!block || !ts.isArrowFunction(block.parent)) return false;
  const { file, start, end } = spanOf(statements[0] ?? block, statements.at(-1));
  return /^\{\s*\}$/.test(file.text.slice(block.getStart(), start) + file.text.slice(end, block.end));
}

function usageCode(draft: Draft, choice: ConstructionChoice, product: Product, call: Call): string {
  const statements = choice.ladder?.statements ?? [];
  const [first, ...tail] = product.usage;
  const [start] = choice.nodes;
  if (!first) return call.code;
  const end = draft.styleAt(start).semicolons ? ";" : "";
  const block = (code: string): string => blockOf(draft, code, start);
  const values = [product, ...choice.products].map(({ expression }) => expression);
  const renames = neutralRenames(draft, statements, product.usage, values, lowerFirst(call.noun));
  const within = (node: ts.Node): TextEdit[] =>
    renames.filter((edit) => node.pos <= edit.start && edit.end <= node.end);
  const behind = codeBehind(first, tail, tail.flatMap(within));
  const usage = (value: string): string => {
    // A comment behind the first statement is about its class, and has moved into the factory.
    const edit = valueEdit(product.expression, value);
    const start = Math.min(
      edit.start,
      commentsBefore(product.expression).find(({ pos }) => pos > first.getStart())?.pos ?? Infinity,
    );
    return codeOf(first, [{ ...edit, start }, ...within(first)]) + behind;
  };
  const lifted = (code: string): string => (needsOwnBlock(product.usage, statements) ? block(code) : code);

  const assigned = isWholeValue(first, product.expression) ? plainAssignmentIn(first)?.left : undefined;
  const name = assigned && ts.isIdentifier(assigned) ? assigned.text : undefined;
  const fresh =
    name === undefined || mentions(choice.moved, name) ? undefined : freshVariable(statements, name);
  const staying = [...choice.roles].find(([, { kind }]) => kind === "stays")?.[0];
  const ending = endingOf(draft.project, choice);
  const isLast = isFunctionNode(endedBy(statements.at(-1) ?? start) ?? start);
  const isUnguarded =
    ending === "closed" ||
    (!staying && ((isLast && isReturning(product)) || (!!fresh && tail.length === 0))) ||
    (ending === "exhaustive" && isLast && exits(product.usage)) ||
    (ending === "exhaustive" &&
      !!assigned &&
      (!!fresh || name === undefined || !hasInitializer(draft, assigned)));
  const isInline = !needsTemporary(draft.project, choice);
  if (isUnguarded && isInline) {
    const isMerged = fresh && !needsOwnBlock(product.usage, statements);
    return isMerged
      ? [declaring(draft, choice, fresh, call, false), behind].join("")
      : lifted(usage(call.code));
  }

  if (!isUnguarded) requireTruthy(draft, choice);
  if (name !== undefined && tail.length === 0 && !staying) return `${name} = ${call.code} ?? ${name}${end}`;
  const leaves = staying && exits(staying.statements) && !needsOwnBlock(product.usage, statements);
  if (leaves && fresh && !isReassigned(draft, choice, fresh) && !mentions(staying.statements, name ?? "")) {
    return [
      declaring(draft, choice, fresh, call, true),
      `\nif (!${name}) ${block(armCode(staying))}`,
      behind,
    ].join("");
  }
  const variable =
    ts.isVariableStatement(first) && isWholeValue(first, product.expression)
      ? first.declarationList.declarations[0]
      : undefined;
  const isReused =
    !!variable &&
    ts.isIdentifier(variable.name) &&
    isConst(variable) &&
    !variable.type &&
    !needsOwnBlock([first], statements) &&
    tail.length > 0;
  const isOfFactory = (name: string): boolean =>
    choice.products.some(({ prelude }) => blockNamesOf(prelude).includes(name)) &&
    !mentions([...product.usage, ...(staying?.statements ?? []), ...(choice.ladder?.tests ?? [])], name);
  const result = isReused
    ? (renames[0]?.text ?? variable.name.getText())
    : freeVariable(
        draft,
        statements,
        [...(renames.length > 0 ? [] : [lowerFirst(call.noun)]), `chosen${call.noun}`],
        isOfFactory,
      );
  const head = `const ${result} = ${call.code}${end}`;
  const body = isReused ? behind.trimStart() : usage(result);
  if (isUnguarded) return lifted(`${head}\n${body}`);
  // What stays is the longer part then, and keeps its place.
  if (
    leaves &&
    isReturning(product) &&
    staying.statements.length > 1 &&
    !needsOwnBlock(staying.statements, statements)
  )
    return `${head}\nif (${result}) ${block(body)}\n${armCode(staying)}`;
  if (leaves) return `${head}\nif (!${result}) ${block(armCode(staying))}\n${body}`;
  return `${head}\nif (${result}) ${block(body)}${staying ? ` else ${block(armCode(staying))}` : ""}`;
}

/** `const name = call;` in place of the variable's bare declaration. */
function declaring(
  draft: Draft,
  choice: ConstructionChoice,
  variable: ts.VariableDeclaration,
  call: Call,
  isTyped: boolean,
): string {
  const statement = variable.parent.parent;
  const isMutable = isReassigned(draft, choice, variable);
  const isImplied = !isMutable && (isTyped || variable.type?.getText() === call.resultType);
  const type = variable.type && !isImplied ? `: ${codeOf(variable.type)}` : "";
  const file = statement.getSourceFile();
  const [above] = attachedComments(statement);
  const comments = above ? codeOf({ file, start: above.pos, end: statement.getStart() }) : "";
  const behind = file.text.slice(statement.end, endWithComments(statement));
  remove(draft, statement);
  const end = draft.styleAt(statement).semicolons ? ";" : "";
  return `${comments}${isMutable ? "let" : "const"} ${variable.name.getText()}${type} = ${call.code}${end}${behind}`;
}

function isReassigned({ project }: Draft, choice: ConstructionChoice, variable: ts.Node): boolean {
  const holders = choice.products.flatMap(({ usage }) => usage.slice(0, 1));
  return referencesTo(project, variable).some(
    (use) => isWritten(use) && !holders.some((holder) => contains(holder, use)),
  );
}

/** The statements that follow `first`, with the line break before them. */
function codeBehind(first: ts.Statement, tail: readonly ts.Statement[], edits: readonly TextEdit[]): string {
  const [next] = tail;
  if (!next) return "";
  const file = first.getSourceFile();
  const start = attachedComments(next)[0]?.pos ?? next.getStart();
  const lineBreak = /\n\s*\n/.test(file.text.slice(first.end, start)) ? "\n\n" : "\n";
  return lineBreak + codeOf({ file, start, end: endWithComments(tail.at(-1) ?? next) }, edits);
}

function armCode({ statements }: Arm): string {
  const [first] = statements;
  return first
    ? codeOf({
        ...spanOf(first, statements.at(-1)),
        start: attachedComments(first)[0]?.pos ?? first.getStart(),
      })
    : "";
}

function hasInitializer({ project }: Draft, name: ts.Node): boolean {
  const declaration = project.checker.getSymbolAtLocation(name)?.valueDeclaration;
  return !declaration || !ts.isVariableDeclaration(declaration) || declaration.initializer !== undefined;
}

/** The caller tells "nothing was chosen" by a falsy result, so no arm may yield one of its own. */
function requireTruthy({ project: { checker } }: Draft, { products }: ConstructionChoice): void {
  for (const { expression } of products) {
    const type = checker.getTypeAtLocation(expression);
    const isObject = ({ flags }: ts.Type): boolean =>
      (flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.Never)) !== 0;
    if (!ts.isNewExpression(expression) && !(type.isUnion() ? type.types : [type]).every(isObject))
      refuse(
        expression,
        `A caller could not tell \`${expression.getText()}\` from the case in which no branch is taken. Add a default branch first.`,
      );
  }
}

/** A call needs none of the parentheses that a ternary or a `new` did. */
function valueEdit(node: ts.Node, code: string): TextEdit {
  return substitution(
    parenthesized(node),
    code,
    !code.startsWith("await ") || ts.isExpressionStatement(parenthesized(node).parent),
  );
}
