// Fills in the templates: the interface, the cases and their lookup.
import type { ts } from "ts-morph";
import type { Case } from "./family";
import type { narrowingTableOf } from "./holder";
import { inheritanceOf } from "./inheritance";
import type { Layout } from "./layout";
import type { Method } from "./methods";
import { classesOf, objectsOf, type Writing } from "./registry";
import { asStaticMembers } from "./static-members";

interface Contents {
  readonly methods: readonly Method[];
  readonly style: Layout["style"];
  readonly isOnePerCase: boolean;
  /** Whether the project's `classes` template writes the lookup too. */
  readonly writesOwnLookup: boolean;
  /** The class of which the cases and their lookup are static members. */
  readonly inside?: ts.ClassLikeDeclaration;
  readonly narrowing: ReturnType<typeof narrowingTableOf>;
  helpersOf(owner: Case): string[];
  // The rest is handed to the templates as it is.
  readonly table: string;
  readonly finder: string;
  readonly found: string;
  readonly context: object | false;
  readonly companions: readonly string[];
}

/** `statics` are the members for `inside`, and `code` the rest. */
export function declarationsOf(
  given: Omit<Writing, "inheritance">,
  contents: Contents,
): { code: string; statics: string } {
  const { draft, family, destination, lookup, name } = given;
  const { id, cases, fallback } = family;
  const { methods, writesOwnLookup, inside, narrowing, table, finder, found, context, companions } = contents;
  const ordered = methods
    .filter((method) => methods.find((other) => other.name === method.name) === method)
    .toSorted((a, b) => Number(b.isProperty) - Number(a.isProperty));
  const inheritance = inheritanceOf(
    new Map(
      cases.map((owner) => [
        owner,
        ordered.flatMap((method) => method.codeFor(owner.bodies[methods.indexOf(method)]) ?? []),
      ]),
    ),
    methods.filter(({ isOptional }) => !isOptional).length,
    !writesOwnLookup,
    family.isClosed ? undefined : fallback,
  );
  const writing = { ...given, inheritance };
  const classes =
    contents.style === "class" ? classesOf(writing, contents.helpersOf, contents.isOnePerCase) : undefined;
  const { constants, values } = classes ?? objectsOf(writing, !!narrowing);
  const finding = {
    ...lookup,
    ...lookup.testsOf(table),
    name,
    constants,
    table,
    finder,
    found,
    tableType: narrowing?.tableType(name, lookup.keyType) ?? `Record<${lookup.keyType}, ${name}>`,
    entries: lookup.entries.map(({ key, property, owner }) => ({
      key,
      property,
      value: values.get(owner),
      className: classes?.classNames.get(owner),
    })),
    fallback: fallback ? values.get(fallback) : "",
    branches: cases
      .filter((owner) => owner !== fallback)
      .map((owner) => ({
        keys: lookup.entries.filter((entry) => entry.owner === owner).map(({ key }) => key),
        value: values.get(owner),
      })),
  };
  const registry = writesOwnLookup ? "" : draft.render(`${id}/registry`, finding, destination);
  const fallbackClass = fallback && classes?.classNames.get(fallback);
  const tails = ordered.flatMap(({ tail }) => tail ?? []);
  const functions = tails.map(({ head, body }) => `function ${head} {\n${body}\n}`);
  const data = {
    base: "",
    inherited: [],
    inheritedFields: [],
    classes: [],
    ...finding,
    ...classes,
    fallback: fallbackClass ? `new ${fallbackClass}()` : "",
    typeParameters: narrowing?.typeParameters ?? "",
    signatures: ordered.map((method) => method.signature(narrowing?.parameter)),
    context,
    companions: inside ? companions : [...companions, ...functions],
    isClosed: family.isClosed,
    isBaseComplete: inheritance.isBaseComplete,
    registry: inside ? "" : registry,
  };
  const names = [table, finder, ...[...constants, ...tails].map((declared) => declared.name)];
  return {
    code: draft.render(`${id}/classes`, data, destination),
    statics: inside ? asStaticMembers([registry, ...functions].join("\n\n"), inside, names) : "",
  };
}
