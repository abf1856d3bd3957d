import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addToList } from "../../engine/codegen/edits/lists";
import { blockOf, insertAfter, insertBefore } from "../../engine/codegen/edits/statements";
import { exits } from "../../engine/patterns/branching/ladders";
import type { Entry } from "../../engine/patterns/factories/entries";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { codeOf, indentAll, indentAt, indentOf, startsLine } from "../../engine/syntax/code";
import { endWithComments } from "../../engine/syntax/comments";
import { contains, descendants, isAssignment, isInJavaScript, wrapped } from "../../engine/syntax/nodes";
import { creationOf } from "../../engine/transforms/products/creation";
import { creatorCode, productCallOf } from "../../engine/transforms/products/keyed/product-call";
import { isReusable } from "../../engine/transforms/products/sharing";
import { creatorOf, fieldsFor, widestCreator } from "./arguments";
import { edit, type Key, keyLike } from "./keys";

/** `forwarded` if the factory hands on whatever follows the key, or else the arguments to pass, or the whole expression. */
export type Supply = "forwarded" | { readonly passed: readonly string[] } | { readonly construction: string };

/** Adds a case, a branch or an entry like those that are there. */
export function addEntry(
  draft: Draft,
  factory: KeyedFactory,
  key: Key,
  node: ClassNode,
  supply: Supply,
): void {
  const { entries } = factory;
  const last = entries.at(-1) ?? entries[0];
  const file = last.node.getSourceFile();
  if (!last.subject) {
    const code = tableEntry(draft, factory, key, node, supply);
    const { parent } = last.node;
    if (ts.isObjectLiteralExpression(parent))
      addToList(
        draft,
        parent,
        parent.properties,
        [code],
        parent.properties.findIndex((item) => item === last.node) + 1,
      );
    else if (ts.isArrayLiteralExpression(parent)) addToList(draft, parent, parent.elements, [code]);
    else insertAfter(draft, last.node, code);
    return;
  }
  const { value, statements } = branchOf(draft, factory, key, node, supply);
  const label = keyLike(draft, key, last.key);
  const comparison = last.key.parent;
  const isPlain = ts.isBinaryExpression(comparison) && comparison.operatorToken.getText().startsWith("=");
  const test = isPlain ? codeOf(comparison, [edit(last.key, label)]) : `${codeOf(last.subject)} === ${label}`;
  const body = statements.join("\n");
  if (ts.isConditionalExpression(last.node)) {
    const { whenFalse, colonToken, questionToken } = last.node;
    const spaceBefore = (token: ts.Node): string =>
      startsLine(file, token.getStart()) ? `\n${indentAt(file, token.getStart())}` : " ";
    draft.splice(
      file,
      whenFalse.getStart(),
      whenFalse.getStart(),
      `${test}${spaceBefore(questionToken)}? ${value}${spaceBefore(colonToken)}: `,
    );
  } else if (ts.isIfStatement(last.node)) {
    const { thenStatement, elseStatement, parent } = last.node;
    const isBlock = ts.isBlock(thenStatement) || statements.length > 1;
    const code = `if (${test}) ${isBlock ? blockOf(draft, body, last.node) : body}`;
    if (!elseStatement && !ts.isIfStatement(parent)) insertAfter(draft, last.node, code);
    else if (
      ts.isBlock(thenStatement) &&
      !/^\s*\n/.test(file.text.slice(thenStatement.end, elseStatement?.pos ?? thenStatement.end))
    )
      draft.insert(file, thenStatement.end, ` else ${code}`);
    else draft.insert(file, endWithComments(thenStatement), `\nelse ${code}`);
  } else addCase(draft, factory, label, statements);
}

function addCase(
  draft: Draft,
  { entries }: KeyedFactory,
  label: string,
  statements: readonly string[],
): void {
  const clauses = entries.map(({ node }) => node).filter(ts.isCaseClause);
  const anchor = clauses.findLast((clause) => exits(clause.statements));
  const model = anchor ?? (entries[0].node as ts.CaseClause);
  const [first] = model.statements;
  const { indent, semicolons } = draft.styleAt(model);
  const all = statements.at(-1)?.startsWith("return")
    ? statements
    : [...statements, semicolons ? "break;" : "break"];
  const declares = (caseClause: ts.CaseClause): boolean =>
    descendants(caseClause, ts.isVariableStatement).length > 0;
  const isBlock =
    all.some((line) => line.startsWith("const ")) || (!!first && ts.isBlock(first) && !declares(model));
  const isInline = !!first && !ts.isBlock(first) && !startsLine(model.getSourceFile(), first.getStart());
  const step =
    first && !isInline && !ts.isBlock(first) ? indentOf(first).slice(indentOf(model).length) : indent;
  const body = isBlock
    ? ` ${blockOf(draft, all.join("\n"), model)}`
    : isInline
      ? ` ${all.join(semicolons ? " " : "; ")}`
      : `\n${indentAll(all.join("\n"), step)}`;
  if (anchor) insertAfter(draft, anchor, `case ${label}:${body}`);
  else insertBefore(draft, model.parent.clauses[0] ?? model, `case ${label}:${body}`);
}

/** The instance as an expression, and the statements that hand it out. */
function branchOf(
  draft: Draft,
  { entries }: KeyedFactory,
  key: Key,
  node: ClassNode,
  supply: Supply,
): { value: string; statements: string[] } {
  const [{ node: at }] = entries;
  const end = draft.styleAt(at).semicolons ? ";" : "";
  const { className, callee, signatures, overloads } = creationOf(draft, node, at);
  const hasParameters = signatures.some(({ parameters }) => parameters !== "");
  const owner = ts.findAncestor(at, ts.isFunctionLike);
  const rest = owner?.parameters.find(({ dotDotDotToken }) => dotDotDotToken);
  const isRequest = rest !== undefined && rest === owner?.parameters[0];
  const list = isRequest ? "args" : (rest?.name.getText() ?? "");
  const isSpreadable = isInJavaScript(at) || (isRequest && overloads.length === 0);
  const forwarded = !hasParameters
    ? `${callee}()`
    : isSpreadable
      ? `${callee}(...${list})`
      : `Reflect.construct(${className}, ${list})`;
  const construction = supply === "forwarded" ? forwarded : suppliedConstruction(callee, supply);

  const kept = entries.find((entry) => creatorOf(entry));
  const keeper = kept && isReusable(draft.project, node) ? creatorOf(kept)?.parent : undefined;
  const stored = entries.map((entry) => wrapped(entry.construction).parent).find(isCaching);
  const cached =
    stored && isReusable(draft.project, node) ? `(${stored.left.getText()} ??= ${construction})` : undefined;
  const value =
    kept && keeper
      ? codeOf(keeper, [edit(kept.construction, construction), ...keysIn(draft, keeper, kept, key)])
      : (cached ?? construction);
  const { parent } = wrapped(entries[0].construction);
  const handOut =
    isAssignment(parent) && !isCaching(parent)
      ? `${parent.left.getText()} = ${value}${end}`
      : `return ${value}${end}`;
  const unpack =
    supply === "forwarded" && isRequest && hasParameters
      ? [`const [, ...args] = ${rest.name.getText()}${end}`]
      : [];
  return { value, statements: [...unpack, handOut] };
}

/** Whether it is `instances[kind] ??= …`, which reads the same for every key. */
function isCaching(
  node: ts.Node,
): node is ts.AssignmentExpression<ts.Token<ts.SyntaxKind.QuestionQuestionEqualsToken>> {
  return (
    isAssignment(node) &&
    node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionEqualsToken &&
    ts.isElementAccessExpression(node.left) &&
    ts.isIdentifier(node.left.argumentExpression)
  );
}

function suppliedConstruction(callee: string, supply: Exclude<Supply, "forwarded">): string {
  return "passed" in supply ? `${callee}(${supply.passed.join(", ")})` : supply.construction;
}

function tableEntry(draft: Draft, factory: KeyedFactory, key: Key, node: ClassNode, supply: Supply): string {
  const { entries } = factory;
  const isWrapped = (entry: Entry): boolean => {
    const call = creatorOf(entry)?.parent;
    return !!call && ts.isCallExpression(call) && call.arguments.length === 1;
  };
  const wraps = isReusable(draft.project, node) && entries.some(isWrapped);
  const model = entries.findLast((entry) => isWrapped(entry) === wraps) ?? entries[0];
  const creation = creationOf(draft, node, model.node);
  const creator = creatorOf(model);
  const keyEdit = edit(model.key, keyLike(draft, key, model.key));
  const construction =
    supply === "forwarded" ? creation.construction : suppliedConstruction(creation.callee, supply);
  if (ts.isShorthandPropertyAssignment(model.node))
    return keyEdit.text === creation.className
      ? creation.className
      : `${keyEdit.text}: ${creation.className}`;
  if (!creator)
    return codeOf(model.node, [
      keyEdit,
      edit(
        model.construction,
        ts.isCallOrNewExpression(model.construction) ? construction : creation.className,
      ),
    ]);

  const passed = supply !== "forwarded" && "passed" in supply ? supply.passed.join().split(/[^\w$]/) : [];
  const isUsed = ({ name }: ts.ParameterDeclaration): boolean => passed.includes(name.getText());
  const offered = widestCreator(factory)?.parameters ?? [];
  const parameters = offered
    .slice(0, offered.findLastIndex(isUsed) + 1)
    .map((parameter) => (isUsed(parameter) ? parameter.getText() : parameter.getText().replace(/^_?/, "_")));
  const head =
    supply === "forwarded"
      ? `${creation.typeParameters}(${creation.parameters})`
      : `(${parameters.join(", ")})`;
  if (ts.isMethodDeclaration(creator))
    return `${keyEdit.text}${head} ${blockOf(draft, `return ${construction}${draft.styleAt(creator).semicolons ? ";" : ""}`, creator)}`;
  const replaced = isWrapped(model) && !wraps ? creator.parent : creator;
  const isAsync = creator.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
  const supplied = fieldsFor(draft.project, factory, node);
  const code =
    supply === "forwarded" && supplied.size > 0
      ? creatorCode(
          productCallOf(draft, node, node, model.node, { keyType: "", supplied, takenNames: [] }),
          false,
          isInJavaScript(node),
        )
      : `${head} => ${construction}`;
  return codeOf(model.node, [keyEdit, edit(replaced, `${isAsync ? "async " : ""}${code}`)]);
}

function keysIn(draft: Draft, code: ts.Node, model: Entry, key: Key): TextEdit[] {
  return descendants(code, ts.isExpression)
    .filter(
      (expression) =>
        expression.getText() === model.key.getText() && !contains(model.construction, expression),
    )
    .map((expression) => edit(expression, keyLike(draft, key, expression)));
}
