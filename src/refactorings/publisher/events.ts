import { camelCase } from "change-case";
import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { printType } from "../../engine/codegen/printing/print-type";
import { typeParametersUsedBy } from "../../engine/codegen/signatures/type-parameters";
import { UsageError } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { lookUp, symbolAt } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import { parsesCleanly } from "../../engine/syntax/compiler-internals";
import { isScopeLookup, occurrences } from "../../engine/syntax/identifiers";
import { lowerFirst } from "../../engine/syntax/names";
import { contains, descendants, isInJavaScript, refuse } from "../../engine/syntax/nodes";
import { withoutUndefined } from "../../engine/syntax/type-text";
import { callbacksOf } from "./callbacks";

/** An event as the user spelled it. Its parameters belong to no file of the project. */
export interface Event {
  readonly name: string;
  readonly text: string;
  readonly parameters: readonly ts.ParameterDeclaration[];
}

export interface EventCode {
  readonly parameters: string;
  readonly arguments: string;
  readonly usesTypeParameters: boolean;
}

/** Each text holds one event or several: `paid(amount: number)`, or just `closed`. */
export function parseEvents(texts: readonly string[]): Event[] {
  const events = texts.flatMap((text) => {
    const source = `interface _ { ${text.replace(/^[\p{L}\d]+([-:.][\p{L}\d]+)+(?=\s*(\(|$))/u, (name) => camelCase(name))}\n}`;
    const file = ts.createSourceFile("events.ts", source, ts.ScriptTarget.Latest, true);
    const [only, another] = file.statements;
    if (
      !parsesCleanly(file) ||
      !only ||
      another ||
      !ts.isInterfaceDeclaration(only) ||
      only.members.length === 0
    )
      throw malformed(text);
    return only.members.map((member) => eventOf(member, text));
  });
  const twice = events.find(({ name }, index) => events.findIndex((other) => other.name === name) < index);
  if (twice) throw new UsageError(`There are two events \`${twice.name}\`.`);
  return events;
}

function eventOf(member: ts.TypeElement, text: string): Event {
  const type = ts.isPropertySignature(member) ? member.type : member;
  const signature = type && (ts.isMethodSignature(type) || ts.isFunctionTypeNode(type)) ? type : undefined;
  const parameters = signature?.parameters ?? [];
  const names = parameters.map(({ name }) => name.getText());
  const isPlain = parameters.every(
    ({ name, initializer, modifiers }) =>
      ts.isIdentifier(name) && name.text !== "this" && !initializer && !modifiers,
  );
  if (
    !member.name ||
    !ts.isIdentifier(member.name) ||
    (type && !signature) ||
    signature?.typeParameters ||
    !isPlain ||
    new Set(names).size < names.length
  ) {
    throw malformed(text);
  }
  return { name: lowerFirst(member.name.text.replace(/^on(?=\p{Lu})/u, "")), text, parameters };
}

function malformed(text: string): UsageError {
  return new UsageError(`\`${text}\` is not an event. Write one like \`paid(amount: number)\`.`);
}

/** The event's parameters as the class's file has to spell them, with what they name imported. */
export function codeOfEvent(draft: Draft, target: ClassNode, event: Event): EventCode {
  const { parameters } = event;
  const signature = suggestingSignature(draft.project, target, event);
  const typed = parameters.map((parameter, index) => {
    const symbol = signature?.parameters[index];
    if (symbol && parameter.type) {
      const type = printType(draft, draft.project.checker.getTypeOfSymbol(symbol), target);
      const text = parameter.questionToken ? withoutUndefined(type) : type;
      return codeOf(parameter, [{ start: parameter.type.getStart(), end: parameter.type.end, text }]);
    }
    const renames = typeNamesIn(parameter).flatMap((name): TextEdit[] => {
      const symbol = unimportedType(draft.project, target, name.text);
      return symbol
        ? [{ start: name.getStart(), end: name.end, text: refer(draft, symbol, target, "type") }]
        : [];
    });
    return (
      codeOf(parameter, renames) +
      (parameter.type ? "" : parameter.dotDotDotToken ? ": unknown[]" : ": unknown")
    );
  });
  return {
    parameters: typed.join(", "),
    arguments: parameters
      .map(({ dotDotDotToken, name }) => (dotDotDotToken ? "..." : "") + name.getText())
      .join(", "),
    usesTypeParameters: typeParametersUsedBy(`(${typed.join(", ")}): void`, target.typeParameters).length > 0,
  };
}

export function requireKnownTypes(project: Project, target: ClassNode, events: readonly Event[]): void {
  for (const { parameters } of events.filter((event) => !suggestingSignature(project, target, event))) {
    for (const name of parameters.flatMap(typeNamesIn)) unimportedType(project, target, name.text);
  }
}

/** Where an event is taken from a callback whose type is declared elsewhere, its names may mean something else here. */
function suggestingSignature(project: Project, target: ClassNode, { text }: Event): ts.Signature | undefined {
  const signature = callbacksOf(project, target).find((callback) => callback.text === text)?.signature;
  const isWrittenHere =
    signature?.declaration && contains(target, signature.declaration) && !isInJavaScript(target);
  return isWrittenHere ? undefined : signature;
}

function typeNamesIn(parameter: ts.ParameterDeclaration): ts.Identifier[] {
  const bound = descendants(parameter, ts.isTypeParameterDeclaration).map(({ name }) => name.text);
  return descendants(parameter, ts.isIdentifier).filter(
    (name) => isScopeLookup(name) && !bound.includes(name.text) && !ts.isTypePredicateNode(name.parent),
  );
}

/** What the project means by a name that the class's file does not know, or knows only as a global. */
function unimportedType(project: Project, target: ClassNode, name: string): ts.Symbol | undefined {
  const known = lookUp(project, name, target.members[0] ?? target);
  const isOwn = target.typeParameters?.some((typeParameter) => typeParameter.name.text === name);
  if (known ?? isOwn) return undefined;
  const { Type, Namespace } = ts.SymbolFlags;
  const symbols = project
    .filesMentioning(name)
    .flatMap((file) => occurrences(file, name))
    .flatMap((mention) => symbolAt(project, mention) ?? [])
    .filter(
      ({ flags }) =>
        flags & (Type | Namespace) && !(flags & (ts.SymbolFlags.TypeParameter | ts.SymbolFlags.EnumMember)),
    );
  const [symbol, another] = new Set(symbols);
  if (!symbol) refuse(target, `The project has no type \`${name}\`.`);
  if (another)
    refuse(target, `The project has several types \`${name}\`. Import the right one into this file first.`);
  return symbol;
}
