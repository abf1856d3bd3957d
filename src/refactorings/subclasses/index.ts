import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { UsageError } from "../../engine/errors";
import { fieldsAndMethodsOf, nounOf } from "../../engine/patterns/branching/branchings";
import { isOnHeadOrCondition } from "../../engine/patterns/branching/nearness";
import { looksLikeStatus, statusFieldsOf } from "../../engine/patterns/branching/status-fields";
import { type TypeCode, typeCodesOf } from "../../engine/patterns/type-codes";
import { usesOf } from "../../engine/semantics/class-uses";
import { isConcrete } from "../../engine/semantics/hierarchy";
import { memberClash } from "../../engine/semantics/member-names";
import { declaredName } from "../../engine/semantics/symbols";
import { concreteClassAtCursor, isOnClass } from "../../engine/semantics/targets";
import { candidateOf } from "../../engine/session/branching-options";
import { staticMethodOption } from "../../engine/session/constructor-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, listed, upperFirst } from "../../engine/syntax/names";
import { contains, isWithin, pathOf, refuse } from "../../engine/syntax/nodes";
import type { CaseBody, Operation } from "../../engine/transforms/branching/case-body";
import type { Family } from "../../engine/transforms/branching/family";
import { Method } from "../../engine/transforms/branching/methods";
import { caseWordFor, memberNamesOf } from "../../engine/transforms/branching/names";
import { calleeOf, callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { addFactory } from "./factory";
import { casesOf } from "./hierarchy";
import { Overridden } from "./overrides";
import { openToSubclasses } from "./visibility";

/** The fields that could be meant, the likeliest first. */
type Target = readonly [TypeCode, ...TypeCode[]];

export const subclasses = defineRefactoring<Target, { readonly on: string; readonly name: string }>({
  id: "subclasses",
  title: "Replace Type Code with Subclasses",
  kind: "extract",
  summary: "Gives each value of a field that is fixed at construction a subclass, and adds a factory.",
  offeredAt(cursor) {
    const host = isOnHeadOrCondition(cursor)
      ? ts.findAncestor(cursor.node, ts.isClassDeclaration)
      : undefined;
    const codes = host && isConcrete(host) ? typeCodesOf(host) : [];
    return codes.some((code) => isOnClass(cursor) || isPointedAt(code, cursor.node));
  },
  findTarget(cursor, project) {
    const host = concreteClassAtCursor(cursor, project);
    if (!ts.isClassDeclaration(host) || !host.name)
      refuse(host, "Only a class declaration with a name can get subclasses.");
    const isPointed = (code: TypeCode): number => Number(isPointedAt(code, cursor.node));
    const [first, ...others] = typeCodesOf(host).sort((a, b) => isPointed(b) - isPointed(a));
    return first ? [first, ...others] : refuse(host, whyNoTypeCode(host));
  },
  options: {
    on: {
      kind: "choice",
      title: "Type code",
      description: "The field whose value picks the subclass.",
      default: "the one at the cursor, or the one that most methods branch on",
      asked: ({ target }) => target.length > 1,
      candidates: ({ target }) => target.map(candidateOf),
      suggest: ({ target }) => target[0].name,
      check: (on, { project, target }) => void casesOf(project, chosen(target, on)),
    },
    name: staticMethodOption(([{ host }]) => host),
  },
  plan: (target, { on, name }, draft) => splitClass(draft, chosen(target, on), name),
});

function splitClass(draft: Draft, code: TypeCode, factory: string): void {
  const { project } = draft;
  const { host } = code;
  const family = casesOf(project, code);
  const { operations, fallback } = family;
  const destination = destinationAt(project, pathOf(host), host, false);
  const className = declaredName(host);
  const generics = typeParametersOf(draft, host.typeParameters, destination);

  const moving = operations.flatMap(({ region }) => region.code);
  const { sites } = usesOf(project, host);
  const edits = sites.flatMap((site) => {
    const ofSite = callInPlaceOf(site, `${calleeOf(site)}.${factory}`);
    draft.rewrittenSites.push(site);
    if (isWithin(moving, site)) return ofSite;
    draft.apply(site.getSourceFile(), ofSite);
    return [];
  });

  const hookNames: string[] = [];
  const claim = (preferredNames: readonly string[]): string => {
    const name = freeName(
      preferredNames,
      (other) => hookNames.includes(other) || !!memberClash(project, host, other, "instance"),
    );
    hookNames.push(name);
    return name;
  };
  const around = {
    destination,
    edits,
    movingAlong: [],
    contexts: [],
    selfType: () => "this",
    allowsConstants: false,
    declareFunction: claim,
    host,
  };
  const inherited = operations.map((_, index) => inheritedBody(family, index));
  const members = operations.map((operation, index) => {
    const name = claim(hookNamesOf(operation, operations));
    return new Overridden(draft, host, new Method(draft, name, operation, around), inherited[index]);
  });

  const cases = family.cases.filter(
    (other) => other !== fallback && !(fallback && other.bodies.every((body, at) => body === inherited[at])),
  );
  const noun = nounOf(code.name);
  const classes = cases.map(({ values, bodies }) => {
    const word = values.map((value) => caseWordFor(value, noun)).join("Or");
    const names = [
      word.endsWith(className) && word !== className ? word : word + className,
      word + pascalCase(noun) + className,
    ];
    const name = names.find((other) => !isNameTaken(project, other, destination)) ?? word + className;
    declare(draft, destination, name);
    return { name, values, members: members.flatMap((member, at) => member.overrideFor(bodies[at]) ?? []) };
  });

  const data = {
    classes: classes.map(({ name, members: overrides }) => ({ name, members: overrides })),
    typeParameters: generics.declared,
    base: className + generics.passed,
  };
  addDeclarations(draft, destination, draft.render("subclasses/classes", data, destination));
  addFactory(draft, code, family, classes, factory, destination);
  const takenNames = new Set<string>();
  for (const member of members) member.writeInClass(takenNames);
  const moved = cases.flatMap(({ bodies }) => bodies.filter((body, at) => body !== inherited[at]));
  openToSubclasses(draft, code, operations, moved);
  const keyword = host.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  if (keyword && !fallback) draft.insert(host.getSourceFile(), keyword.getStart(), "abstract ");
  for (const { node, reason } of family.left) draft.skip(node, reason);
}

/** What any other value does, or else what most cases share. */
function inheritedBody({ cases, fallback }: Family, index: number): CaseBody | undefined {
  if (fallback) return fallback.bodies[index];
  const bodies = cases.map((other) => other.bodies[index]);
  const count = (body: CaseBody | undefined): number => bodies.filter((other) => other === body).length;
  return bodies.filter((body) => count(body) > 1).sort((a, b) => count(b) - count(a))[0];
}

/** The method that calls it has the plainest name already. */
function hookNamesOf(operation: Operation, all: readonly Operation[]): string[] {
  const [best, ...others] = memberNamesOf(operation, all);
  const { extraction, fragment } = operation.region;
  const givesValue =
    extraction.outputs.length > 0 ||
    fragment.captures.returns.some(({ expression }) => expression) ||
    !operation.region.run.some(ts.isStatement);
  return [
    best,
    ...(givesValue ? [`compute${upperFirst(best.replace(/^get(?=\p{Lu})/u, ""))}`] : []),
    ...others,
  ];
}

function isPointedAt({ declaration, branchings }: TypeCode, node: ts.Node): boolean {
  return (
    (!!declaration && contains(declaration, node)) ||
    branchings.some(({ tests }) => tests.some((test) => contains(test.node, node)))
  );
}

function whyNoTypeCode(host: ts.ClassLikeDeclaration): string {
  const [field] = statusFieldsOf(host).filter(looksLikeStatus);
  if (!field) return `No method of \`${declaredName(host)}\` compares a field with constants.`;
  if (field.isMutable)
    return `\`${field.name}\` changes after construction, and an object cannot change its class. state is for that.`;
  const isOwn = fieldsAndMethodsOf(host).some((member) => member === field.declaration);
  return `\`${field.name}\` is not ${isOwn ? "" : "a field that is "}set straight from a parameter of the constructor, so a factory could not tell its value. strategy needs no such thing.`;
}

function chosen(target: Target, on: string): TypeCode {
  const found = target.find(({ name, branchings }) =>
    [name, `this.${name}`, ...branchings.flatMap(({ key }) => [key, key.slice("this.".length)])].includes(on),
  );
  if (found) return found;
  throw new UsageError(
    `\`${on}\` is not a field that is fixed at construction and that methods branch on. There is ${listed(target.map(({ name }) => name))}.`,
  );
}
