import { camelCase } from "change-case";
import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../codegen/edits/declarations";
import type { Declared } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { addMembers } from "../../codegen/edits/members";
import { remove } from "../../codegen/edits/statements";
import { refer } from "../../codegen/imports/refer";
import { wordFor } from "../../codegen/printing/constants";
import { copyCode } from "../../codegen/printing/copy-code";
import { nameOfFunction } from "../../patterns/branching/branchings";
import { holderOf } from "../../patterns/branching/tests";
import { spanOf } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { freeName, isDeclarationName, isMemberName, lowerFirst, upperFirst } from "../../syntax/names";
import { isWithin, nameText, thisOwnerOf } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import type { Operation } from "./case-body";
import type { Family } from "./family";
import { companionsOf, helpersOf, nodesOf } from "./helpers";
import { passedHolderReads } from "./holder";
import { directContext, Host } from "./host";
import { withBaseClass } from "./inherited";
import { keyCode } from "./key";
import { lookupOf } from "./lookup";
import { memberUsesOf } from "./member-uses";
import { Method } from "./methods";
import { MovedHelpers } from "./moved-helpers";
import { placeOfFamily } from "./placement";
import { viewOf } from "./view";

/** What tells state, strategy and command apart once the functions are cut up. */
export interface Pattern {
  /** The refactoring, whose templates `classes` and `context` are used. */
  readonly id: string;
  /** The interface. */
  readonly name: string;
  /** What the classes' names end in, and the table of them. */
  readonly suffix: string;
  readonly table: string;
  /** What the value is called. */
  readonly noun: string;
  readonly file: string;
  /** The name of the classes' method, where it is not the function's own. */
  readonly method?: string;
}

/** Moves each value's branches into a class of its own, and has the functions delegate. */
export function moveBranches(draft: Draft, family: Family, pattern: Pattern): void {
  const { project } = draft;
  const { operations, cases, fallback } = family;
  const { destination, side } = placeOfFamily(project, family, pattern.file);
  const owners = helpersOf(project, family);
  const moved = [...owners.keys()];
  const companions = destination.isNew ? companionsOf(project, family, moved) : [];
  const movingAlong: ts.Node[] = [...moved, ...companions];
  const aliveIn = ({ bodies }: Operation): Set<ts.Node> => new Set(bodies.flatMap(({ alive }) => [...alive]));
  const nodes = [
    ...operations.flatMap((operation) => [...aliveIn(operation)]),
    ...movingAlong.flatMap(nodesOf),
  ];
  const spelled = new Set(
    nodes.filter((node) => ts.isIdentifier(node) && !isPropertyName(node)).map((node) => node.getText()),
  );
  const declareFree = (preferredNames: readonly string[], meaning?: "type"): Declared => {
    const isTaken = (name: string): boolean =>
      spelled.has(name) ||
      draft.declared.some((other) => other.name === name) ||
      [family.anchor, ...operations.map(({ subject }) => subject.tests[0].read)].some((at) =>
        isNameTaken(project, name, at),
      );
    return declare(draft, destination, freeName(preferredNames, isTaken), meaning);
  };
  const { name } = declare(draft, destination, pattern.name, "type");
  const classNames = new Map(
    cases.map((current) => {
      const named = current.values
        .filter(({ value }, index) => index === 0 || (value ?? undefined) !== undefined)
        .slice(0, pattern.method === undefined && current.values.length <= 3 ? 3 : 1);
      const word =
        named.map((value) => wordFor(value, pattern.noun)).join("Or") ||
        (family.isClosed ? "Unknown" : "Default");
      return [current, declareFree([word + pattern.suffix, word + name]).name];
    }),
  );
  const finder = declareFree([`${lowerFirst(name)}For`]);
  const lookup = lookupOf(draft, family, classNames, destination);
  const key = isDeclarationName(pattern.noun) ? pattern.noun : "key";

  const names = new Set<string>(["constructor"]);
  const claim = (preferredNames: string | string[]): string => {
    const free = freeName(preferredNames, (preferred) => names.has(preferred));
    names.add(free);
    return free;
  };
  const methodNames = operations.map((operation) => claim(pattern.method ?? methodNameOf(operation)));
  const held = heldReadsOf(family);
  const field = held.length > 0 ? claim([key, `${key}Value`]) : "";
  const helpers = new MovedHelpers(draft, owners, claim);
  const replaced = [...held, ...operations.flatMap((operation) => passedHolderReads(project, operation))];
  const memberUses = [
    ...operations.flatMap((operation) => memberUsesOf(project, operation.subject.owner, aliveIn(operation))),
    ...moved.flatMap((helper) => memberUsesOf(project, helper, nodesOf(helper))),
  ].filter(({ node }) => !helpers.calls.has(node) && !isWithin(replaced, node));
  const host = new Host(draft, family.host, memberUses);
  const isSpelled = (preferred: string): boolean => spelled.has(preferred);
  const view =
    family.host && !host.isAccessible
      ? viewOf(host, family.host, declareFree([`${name}Context`], "type"), destination, pattern.id, isSpelled)
      : undefined;
  const context = {
    ...(view ?? directContext(host, destination, isSpelled)),
    uses: helpers.needing(memberUses),
  };
  const selfType = (): string => host.type(destination);
  const edits = [
    ...context.edits,
    ...helpers.edits(context),
    ...held.map((read) => substitution(read, `this.${field}`)),
    ...nodes.filter(ts.isThisTypeNode).map((node) => ({ ...spanOf(node), text: selfType() })),
  ];
  const heldReads = new Set(held.flatMap((read) => [read, ...nodesOf(read)]));
  const around = { destination, edits, movingAlong, context, heldReads, selfType };
  const methods = operations.map(
    (operation, index) => new Method(draft, methodNames[index] ?? "", operation, around),
  );

  for (const method of methods) {
    const { read } = method.operation.subject.tests[0];
    method.delegate(`${refer(draft, finder, read)}(${keyCode(project, method.operation)})`);
    draft.rewrittenSites.push(read);
  }
  for (const { node, reason } of family.left) draft.skip(node, reason);
  for (const node of movingAlong) remove(draft, node);
  const lastMember = family.host?.members.findLast((member) => !movingAlong.includes(member));
  if (family.host && view) addMembers(draft, family.host, view.maker, lastMember);

  const codes = cases.map((current) =>
    methods.flatMap((method, index) => {
      const sharing = method.operation.bodies.filter(({ known }) =>
        "value" in known ? current.values.some(({ value }) => value === known.value) : current === fallback,
      );
      return current.bodies[index] ? method.codeFor(current.bodies[index], sharing) : [];
    }),
  );
  const { inherited, distinct: ownMethods } = withBaseClass(codes, project.optionsOf(destination.path));
  const classes = cases.map((current, index) => {
    const members = {
      field: current === fallback ? field : "",
      methods: ownMethods[index] ?? [],
      helpers: helpers.codeFor(current, around),
    };
    const isEmpty = Object.values(members).every(({ length }) => length === 0);
    return { name: classNames.get(current), isUnknown: current.values.length === 0, isEmpty, ...members };
  });
  const data = {
    name,
    signatures: methods.map(({ signature }) => signature),
    context: view?.declaration ?? false,
    companions: companions.map((statement) =>
      copyCode(draft, spanWithComments(statement), destination, [], movingAlong),
    ),
    base: inherited.length > 0 ? declareFree([`Base${name}`, `Abstract${name}`]).name : "",
    inherited,
    classes,
    ...lookup,
    finder: finder.name,
    table: declareFree([pattern.table, `${pattern.table}By${pattern.suffix}`]).name,
    key,
    isClosed: family.isClosed,
    fallback: fallback ? `new ${classNames.get(fallback)}(${field && key})` : "",
  };
  draft.highlights.length = 0;
  addDeclarations(draft, destination, draft.render(`${pattern.id}/classes`, data, destination), side);
}

/** Where only the class for unknown values reads a value that cannot change, it is given that value to keep. */
function heldReadsOf({ operations, fallback }: Family): ts.Node[] {
  if (!fallback || fallback.values.length > 0) return [];
  return operations.flatMap(({ subject, region, bodies }) => {
    const readsIn = (alive: ReadonlySet<ts.Node>): ts.Node[] =>
      [...alive].filter((node) => subject.isReadBy(node) && !isPropertyName(node));
    const [unknown = [], ...known] = bodies.map(({ alive }) => readsIn(alive)).reverse();
    const seesThis = (read: ts.Node): boolean => thisOwnerOf(read) === thisOwnerOf(region.run[0] ?? read);
    const isHeld = subject.isStable && subject.key.split(".").length <= (subject.isLocal ? 1 : 2);
    return isHeld && known.flat().length === 0 && unknown.every(seesThis) ? unknown : [];
  });
}

function methodNameOf({ subject: { owner } }: Operation): string {
  const written = (nameOfFunction(owner) ?? "run").replace(/^[#_]+(?=\p{L})/u, "");
  const name = isMemberName(written) ? written : camelCase(written);
  if (nameText(holderOf(owner)) === undefined) return `after${upperFirst(name)}`;
  return ts.isSetAccessor(owner) ? `set${upperFirst(name)}` : name;
}

function isPropertyName(node: ts.Node): boolean {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
}
