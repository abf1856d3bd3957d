// A function that holds nothing but the choice is the factory already. It keeps its name and its callers.
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { printType, typeParametersOf } from "../../engine/codegen/printing/print-type";
import { printParameter, printParameters } from "../../engine/codegen/signatures/parameters";
import { exits } from "../../engine/patterns/branching/ladders";
import { nounFor } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { memberClash } from "../../engine/semantics/member-names";
import { isDeclarationName } from "../../engine/syntax/names";
import {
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
import { type ConstructionChoice, freshVariable, isReturning } from "./choice";
import type { Occurrences } from "./copies";
import { addFunction, addMethod } from "./declaration";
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

/** A branch of fewer statements reads as well as its call would. */
const shortestCreator = 3;
const verbIn = /(?<=^|_)(build|make|transform|parse|read|load)(?=\p{Lu})|^\p{Ll}\w*(ify|i[sz]e)$/u;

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
    const noun = nounFor(site.expression.getText().replace(/.*\./s, ""));
    const name = [verb ?? "create", "create", "make"].map((word) => word + noun).find(isFree);
    if (name !== undefined) creators.push({ name, extraction, host });
  }
  return creators;
}

function isLong(statements: readonly ts.Statement[]): boolean {
  const lines = statements.flatMap((statement) => statement.getText().split("\n"));
  return (
    statements.length >= shortestCreator || (statements.length > 1 && lines.length > 2 * shortestCreator)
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
