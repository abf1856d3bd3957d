// A function that holds nothing but the choice is the factory already. A second one would leave it a mere wrapper.
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { printType, typeParametersOf } from "../../engine/codegen/printing/print-type";
import { privateNameIn } from "../../engine/codegen/signatures/names";
import { printParameter, printParameters } from "../../engine/codegen/signatures/parameters";
import { exits } from "../../engine/patterns/branching/ladders";
import type { Project } from "../../engine/project/project";
import { isComponentPath } from "../../engine/project/paths";
import { isVisibleOutside } from "../../engine/semantics/access";
import { callAt } from "../../engine/semantics/callees";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { memberClash } from "../../engine/semantics/member-names";
import { referencesTo } from "../../engine/semantics/references";
import { symbolOf } from "../../engine/semantics/symbols";
import { commentsBefore, endWithComments } from "../../engine/syntax/comments";
import { isDeclarationName, upperFirst } from "../../engine/syntax/names";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  isInJavaScript,
  isStatic,
  isWithin,
  nameText,
  pathOf,
  statementOf,
  unwrap,
} from "../../engine/syntax/nodes";
import { mentions } from "../../engine/transforms/choices/scopes";
import { ExtractedFunction } from "../../engine/transforms/extract-function/extracted-function";
import { type Extraction, extractionOf } from "../../engine/transforms/extract-function/extraction";
import { fragmentOf, plainAssignmentIn } from "../../engine/transforms/extract-function/fragment";
import { obstaclesTo } from "../../engine/transforms/extract-function/obstacles";
import { typeArgumentsFor } from "../../engine/transforms/extract-function/types";
import { bodyOf } from "./body";
import { type ConstructionChoice, freshVariable, isReturning } from "./choice";
import type { Occurrences } from "./copies";
import { addFunction, addMethod } from "./declaration";
import type { Occurrence } from "./inputs";
import { endingOf, leadingAwaitOf } from "./movable";
import type { Product } from "./products";

export interface ExistingFactory {
  readonly node: FunctionNode;
  readonly name: string;
}

/** A branch that sets its product up, as a function of its own. */
interface Creator {
  readonly name: string;
  readonly extraction: Extraction;
  /** Set if it needs its class, and so is a method. */
  readonly host?: ClassNode;
}

const verbIn = /(?<=^|_)(build|make|construct|transform|parse|read|load)(?=\p{Lu})|^\p{Ll}\w*(ify|i[sz]e)$/u;

/** The function that only returns what the choice gives. */
export function factoryAround({ nodes, ladder, products }: ConstructionChoice): ExistingFactory | undefined {
  const owner = enclosingFunction(nodes[0]);
  const body = owner?.body;
  if (!owner || !body) return undefined;
  const statements = ts.isBlock(body) ? body.statements : [];
  const last = statements.at(-1);
  const result = ts.isBlock(body) ? last && ts.isReturnStatement(last) && last.expression : body;
  const others = statements.filter((statement) => !nodes.includes(statement));
  const variable = result && ts.isIdentifier(result) && freshVariable(ladder?.statements ?? [], result.text);
  const setsResult = ({ usage: [statement, more] }: Product): boolean =>
    !!statement && !more && !!result && plainAssignmentIn(statement)?.left.getText() === result.getText();
  const isOnly = ladder
    ? nodes[0].parent === body &&
      (others.length === 0
        ? products.every(isReturning)
        : others.length === 2 && !!variable && products.every(setsResult))
    : statements.length <= 1 && !!result && unwrap(result) === nodes[0];
  const name = nameText(ts.isExpression(owner) ? owner.parent : owner);
  return isOnly && name !== undefined && isDeclarationName(name) ? { node: owner, name } : undefined;
}

/** The factory around a choice that stands once, if it has branches to take out. */
export function crowdedFactory(
  project: Project,
  [{ choice }, copy]: Occurrences,
): ExistingFactory | undefined {
  const factory = copy ? undefined : factoryAround(choice);
  return factory && creatorsOf(project, choice, factory).length > 0 ? factory : undefined;
}

/** Leaves only the choice in the factory. */
export function extractCreators(draft: Draft, choice: ConstructionChoice, factory: ExistingFactory): void {
  const creators = creatorsOf(draft.project, choice, factory);
  for (const creator of creators) addCreator(draft, creator, factory);
  draft.rewrittenSites.push(choice.nodes[0]);
  draft.note(
    `\`${factory.name}\` already is the factory, so it keeps the choice, and its long branches become functions. Another \`--name\` or \`--file\` moves all of it.`,
  );
}

/** Gives the name to the function around the choice, if only calls in its own file know the old one. Tells whether it did. */
export function renameFactory(draft: Draft, occurrence: Occurrence, name: string): boolean {
  const { project } = draft;
  const { choice, inputs } = occurrence;
  const node = factoryAround(choice)?.node;
  const declaration = node && ts.isExpression(node) ? node.parent : node;
  if (!declaration || !(ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration)))
    return false;
  const uses = referencesTo(project, declaration);
  const isKnownElsewhere =
    isVisibleOutside(project, declaration) ||
    isComponentPath(pathOf(declaration)) ||
    symbolOf(project, declaration).declarations?.length !== 1 ||
    !uses.every((use) => callAt(use)?.expression === use && pathOf(use) === pathOf(declaration));
  if (isKnownElsewhere || !declaration.name || isNameTaken(project, name, declaration)) return false;
  const file = declaration.getSourceFile();
  const isRecursive = uses.some((use) => contains(declaration, use));
  const [start] = choice.nodes;
  const [first, ...others] = node?.body && ts.isBlock(node.body) ? node.body.statements : [];
  const hasAwait = leadingAwaitOf(project, choice) !== undefined;
  const isPlain =
    first &&
    choice.ladder &&
    !choice.isWhole &&
    !isRecursive &&
    !hasAwait &&
    endingOf(project, choice) === "closed";
  // A variable that the branches set is only worth its removal where no comment goes with it.
  const isCommented = [start, ...others.slice(-1)].some((part) => commentsBefore(part).length > 0);
  if (isPlain && (first === start || (node?.type && !isCommented))) {
    const names = inputs.map(([use]) => use.getText());
    const end = endWithComments(others.at(-1) ?? first);
    draft.replace({ file, start: first.getStart(), end }, bodyOf(draft, occurrence, names, start));
  }
  draft.highlights.push(draft.replace(declaration.name, name));
  for (const use of uses) draft.replace(use, name);
  draft.rewrittenSites.push(start);
  draft.note(
    `\`${declaration.name.getText()}\` already was the factory, and is now \`${name}\`. \`--file\` moves the choice to a module of its own.`,
  );
  return true;
}

function creatorsOf(project: Project, choice: ConstructionChoice, factory: ExistingFactory): Creator[] {
  const { node } = factory;
  if (!ts.isSourceFile(statementOf(node).parent) || !choice.products.every(isReturning)) return [];
  const verb = verbIn.exec(factory.name)?.[0];
  const owner = ts.isMethodDeclaration(node) && ts.isClassLike(node.parent) ? node.parent : undefined;
  const creators: Creator[] = [];
  for (const { statements } of choice.ladder?.arms ?? []) {
    const site = choice.sites.findLast((other) => isWithin(statements, other));
    if (!site || !exits(statements) || !isLong(statements)) continue;
    const fragment = fragmentOf(project, statements);
    const extraction = extractionOf(project, [fragment]);
    const usesThis = fragment.captures.thisUses.length > 0;
    const host = usesThis ? owner : undefined;
    const isPlain = !extraction.isAsync && !extraction.isGenerator && (!usesThis || host);
    // A branch that always leaves tells the code below it nothing.
    const obstacles = obstaclesTo(project, extraction, () => host).filter(
      ({ kind }) => kind !== "narrows below",
    );
    if (!isPlain || obstacles.length > 0) continue;
    const isFree = (name: string): boolean =>
      isDeclarationName(name) &&
      !creators.some((other) => other.name === name) &&
      !mentions([node], name) &&
      (host
        ? !memberClash(project, host, name, isStatic(node) ? "static" : "instance")
        : !isNameTaken(project, name, node));
    const noun = upperFirst(site.expression.getText().replace(/.*[._]/s, ""));
    const name = [verb ?? "create", "create", "make"]
      .map((word) => (host ? privateNameIn(host, word + noun) : word + noun))
      .find(isFree);
    if (name !== undefined) creators.push({ name, extraction, host });
  }
  return creators;
}

/** Whether the branch does more than construct and return. */
function isLong(statements: readonly ts.Statement[]): boolean {
  const [first, second, third] = statements;
  return (
    !!third ||
    (!!first && !!second && (!ts.isVariableStatement(first) || first.getText().split("\n").length > 5))
  );
}

function addCreator(draft: Draft, { name, extraction, host }: Creator, { node }: ExistingFactory): void {
  const { project } = draft;
  const destination = destinationAt(project, pathOf(node), statementOf(node), false);
  const at = host ?? destination;
  const extracted = new ExtractedFunction(draft, extraction);
  const spell = extracted.speller(at);
  const [{ captures }] = extraction.fragments;
  const [type, ...others] = captures.returns.map(({ expression }) =>
    project.checker.getTypeAtLocation(expression ?? node),
  );
  const isOfOneClass = type?.isClass() && others.every((other) => other === type) && !isInJavaScript(node);
  const resultType = isOfOneClass ? printType(draft, type, at) : extracted.resultType(spell) || "unknown";
  const parameters = printParameters(
    extracted.parameters(spell, 0).map((parameter) => printParameter(parameter)),
    "declared",
  );
  const generics = extracted.typeParameters(`${parameters} ${resultType}`, isStatic(node) ? undefined : host);
  const data = {
    name,
    typeParameters: typeParametersOf(draft, generics, at).declared,
    parameters,
    resultType,
    isAsync: false,
    body: extracted.body(0, at),
  };
  if (host) addMethod(draft, host, { ...data, isStatic: isStatic(node) }, node);
  else addFunction(draft, destination, data, true);
  const call = `${host ? "this." : ""}${name}${typeArgumentsFor(generics, parameters)}(${extracted.arguments})`;
  draft.apply(node.getSourceFile(), extracted.callEdits(call, spell, node));
}
