import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../codegen/edits/declarations";
import type { Declared } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { addMembers } from "../../codegen/edits/members";
import { remove } from "../../codegen/edits/statements";
import { refer } from "../../codegen/imports/refer";
import { copyCode } from "../../codegen/printing/copy-code";
import { Refusal } from "../../errors";
import type { Branching } from "../../patterns/branching/branchings";
import { spanOf } from "../../syntax/code";
import { freeName, lowerFirst, upperFirst } from "../../syntax/names";
import { isWithin, nameText, pathOf } from "../../syntax/nodes";
import { widenMembers } from "./access";
import { declarationsOf } from "./declarations";
import { delegate } from "./delegation";
import { familyOf, type PatternId } from "./family";
import { companionsOf, nodesOf, runsOf } from "./helpers";
import { narrowingTableOf } from "./holder";
import { directContext, Host, valuesContext } from "./host";
import { type LayoutOptions, layoutOf } from "./layout";
import { lookupArgument, lookupOf } from "./lookup";
import { LoopLocals } from "./loop-locals";
import { isOfObject } from "./member-uses";
import { Method } from "./methods";
import { MovedHelpers } from "./moved-helpers";
import { isSameStep, memberNamesOf } from "./names";
import { addNotes } from "./notes";
import { placeOfFamily } from "./placement";
import { staticNameOf } from "./static-members";
import { viewOf } from "./view";

export interface BranchingOptions extends LayoutOptions {
  readonly unknown: "auto" | "keep";
  /** The interface. */
  readonly name: string;
  readonly file: string;
}

/** In characters: a longer name of the interface is left out of that of a function beside it. */
const longestRepeatedName = 20;

const plurals: Record<PatternId, string> = { state: "states", strategy: "strategies", command: "commands" };

/** Moves each value's branches into a case of its own, and has the functions delegate. `noun` names the value. */
export function moveBranches(
  draft: Draft,
  id: PatternId,
  branchings: readonly Branching[],
  noun: string,
  given: BranchingOptions,
): void {
  const { project } = draft;
  const { options, writesOwnLookup } = withOwnTemplates(draft, id, given);
  const wanted = branchings.filter(
    ({ tests }) => !tests.some(({ read }) => draft.constraints.declined.has(read)),
  );
  if (wanted.length === 0) throw new Refusal("With every site left, there is nothing to move.");
  const family = familyOf(project, wanted, id, options.unknown === "keep");
  const { operations, anchor } = family;
  const layout = layoutOf(project, family, options, options.file === pathOf(anchor));
  const placement = placeOfFamily(project, family, options.file);
  const destination = {
    ...placement.destination,
    isExported: placement.destination.isNew || (writesOwnLookup && placement.destination.isExported),
  };
  const moved = [...layout.helpers.keys()];
  const companions = destination.isNew ? companionsOf(project, family, moved) : [];
  const movingAlong: ts.Node[] = [...moved, ...companions];
  const nodes = [...layout.nodes, ...companions.flatMap(nodesOf)];
  const isSpelled = spellingTestOf(nodes);
  const inside = layout.access === "inside" ? family.host : undefined;
  const declareFree = (preferredNames: readonly string[], meaning?: "type"): Declared => {
    const isTaken = (name: string): boolean =>
      isSpelled(name) ||
      !!inside?.members.some((member) => nameText(member)?.replace("#", "") === name) ||
      draft.declared.some((other) => other.name === name) ||
      [anchor, ...operations.map(({ subject }) => subject.tests[0].read)].some((at) =>
        isNameTaken(project, name, at),
      );
    return declare(draft, destination, freeName(preferredNames, isTaken), meaning);
  };
  const { name } = declare(draft, destination, options.name, "type");
  const lookup = lookupOf(draft, family, noun, destination, movingAlong);
  const stem = lowerFirst(name).replace(new RegExp(`${id}(Handler)?$|Behavior$`, "i"), "");
  const table = declareFree([
    ...(inside ? [plurals[id]] : []),
    stem ? stem + upperFirst(plurals[id]) : plurals[id],
    `${lowerFirst(name)}Table`,
    `${lowerFirst(name)}Registry`,
  ]);

  const memberNames = new Set<string>(["constructor"]);
  const claim = (preferredNames: string | string[]): string => {
    const free = freeName(preferredNames, (preferred) => memberNames.has(preferred));
    memberNames.add(free);
    return free;
  };
  const methodNames: string[] = [];
  for (const operation of operations) {
    const twin = operations.findIndex((other) => isSameStep(project, other, operation));
    methodNames.push(
      methodNames[twin] ?? claim(id === "command" ? "execute" : memberNamesOf(operation, operations)),
    );
  }
  const helpers = new MovedHelpers(draft, layout.helpers, claim);
  const isView = layout.access === "view";
  const host = new Host(
    draft,
    family.host,
    layout.memberUses.filter((use) => isView || isOfObject(use)),
  );
  const view =
    family.host && isView
      ? viewOf(host, family.host, declareFree([`${name}Context`], "type"), destination, id, isSpelled)
      : undefined;
  const context = {
    ...(view ?? directContext(host, destination, spellingTestOf(layout.nodes))),
    uses: helpers.needing(host.uses),
  };
  // A value is passed only to the methods that read it, so only their names count.
  const spellingTestAround = (uses: readonly ts.Node[]): ((name: string) => boolean) =>
    spellingTestOf(
      operations.flatMap(({ region: { code } }) =>
        uses.some((use) => isWithin(code, use)) ? code.flatMap(nodesOf) : [],
      ),
    );
  const contexts =
    layout.access === "values" ? valuesContext(host, destination, spellingTestAround) : [context];
  const loopLocals = family.gathered.map(
    (locals) => new LoopLocals(draft, locals, (names) => declareFree(names, "type")),
  );
  const localEdits = loopLocals.flatMap((locals) => locals.edits);
  const selfType = (): string => host.type(destination);
  const edits = [
    ...contexts.flatMap((parameter) => parameter.edits),
    ...helpers.edits(context),
    ...nodes.filter(ts.isThisTypeNode).map((node) => ({ ...spanOf(node), text: selfType() })),
    ...localEdits,
  ];
  const around = {
    destination,
    edits,
    movingAlong,
    contexts: [...contexts, ...loopLocals.map(({ parameter }) => parameter)],
    selfType,
    allowsConstants: !writesOwnLookup,
    declareFunction: (names: string[]): string => declareFree(names).name,
    allowsOptional: !writesOwnLookup && id !== "command",
  };
  const methods = operations.map(
    (operation, index) => new Method(draft, methodNames[index] ?? "", operation, around),
  );

  const narrowing =
    layout.style === "object" && lookup.kind === "record"
      ? narrowingTableOf(draft, methods, destination, isSpelled)
      : undefined;
  const isBrief = !!inside || (!destination.isExported && name.length > longestRepeatedName);
  // Only the function's return type makes one type of the narrow entries.
  const finder =
    lookup.needsFinder || narrowing || writesOwnLookup
      ? declareFree([...(isBrief ? [`${id}For`] : []), `${lowerFirst(name)}For`, `find${name}`])
      : undefined;
  delegate(draft, methods, [id, lowerFirst(name)], (operation) => {
    const entry = finder ?? table;
    const found = inside
      ? `${inside.name?.text}.${staticNameOf(inside, entry.name)}`
      : refer(draft, entry, operation.subject.tests[0].read);
    const key = lookupArgument(project, family, operation, localEdits);
    return finder ? `${found}(${key})` : `${found}[${key}]`;
  });
  for (const locals of loopLocals) locals.replaceLocals(operations.flatMap(({ region }) => region.code));
  for (const { node, reason } of family.left) draft.skip(node, reason);
  for (const node of movingAlong) remove(draft, node);
  const lastMember = family.host?.members.findLast((member) => !movingAlong.includes(member));
  if (family.host && view) addMembers(draft, family.host, view.maker, lastMember);
  if (layout.access === "widened") widenMembers(draft, layout.memberUses, plurals[id]);

  const writing = { draft, family, destination, lookup, name, noun };
  const { code, statics } = declarationsOf(
    { ...writing, declare: (names) => declareFree(names).name },
    {
      methods,
      style: layout.style,
      isOnePerCase: options.style === "class",
      writesOwnLookup,
      inside,
      table: table.name,
      finder: finder?.name ?? "",
      found: isSpelled(id) || lookup.parameter === id ? "found" : id,
      narrowing,
      context: view?.declaration ?? false,
      companions: [
        ...loopLocals.flatMap((locals) => locals.declaration(destination)),
        ...runsOf(companions).map((span) => copyCode(draft, span, destination, [], movingAlong)),
      ],
      helpersOf: (owner) => helpers.codeFor(owner, around, context),
    },
  );
  if (inside) addMembers(draft, inside, statics, undefined);
  draft.highlights.length = 0;
  addDeclarations(draft, destination, code, inside ? "before" : placement.side);
  addNotes(draft, family, methods, layout.style);
}

/** The `classes` template of the first format writes the lookup too, which always has a fallback and a function. */
function withOwnTemplates(
  { templates }: Draft,
  id: PatternId,
  options: BranchingOptions,
): { options: BranchingOptions; writesOwnLookup: boolean } {
  const { isBuiltIn, text, path } = templates.get(`${id}/classes`);
  const hasOwn =
    !isBuiltIn || ["context", "object", "registry"].some((part) => !templates.get(`${id}/${part}`).isBuiltIn);
  const writesOwnLookup = !/{{[^!}]*\bregistry\b/.test(text);
  if (writesOwnLookup && options.style === "object")
    throw new Refusal(
      "This template writes a lookup of classes, so it cannot serve `--style object`. Put `{{registry}}` in that lookup's place.",
      { path, line: 1, column: 1 },
    );
  return {
    writesOwnLookup,
    options: {
      ...options,
      style: options.style === "auto" && !isBuiltIn ? "class" : options.style,
      access: options.access === "auto" && hasOwn ? "view" : options.access,
      unknown: writesOwnLookup ? "keep" : options.unknown,
    },
  };
}

function spellingTestOf(nodes: readonly ts.Node[]): (name: string) => boolean {
  const names = nodes.filter((node) => ts.isIdentifier(node) && !isPropertyName(node));
  const spelled = new Set(names.map((node) => node.getText()));
  return (name) => spelled.has(name);
}

function isPropertyName(node: ts.Node): boolean {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
}
