import { camelCase, pascalCase } from "change-case";
import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers, lastOfHead } from "../../engine/codegen/edits/members";
import { UsageError } from "../../engine/errors";
import { memberClash } from "../../engine/semantics/member-names";
import {
  freeName,
  isDeclarationName,
  isMemberName,
  lowerFirst,
  requireMemberName,
  stringLiteral,
} from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";

export interface Machine {
  readonly name: string;
  readonly field: string;
  readonly states: readonly string[];
  readonly events: readonly string[];
}

/** `turn-on` and `turn on` give `turnOn`. */
export function methodFor(event: string): string {
  return isMemberName(event) ? event : camelCase(event) || event;
}

export function checkStates(states: readonly string[]): void {
  const odd = states.find((state) => !/[\p{L}\d]/u.test(state) || state === "__proto__");
  if (odd !== undefined) throw new UsageError(`\`${odd}\` cannot name a state.`);
}

export function checkEvents(events: readonly string[], field: string): void {
  const names = events.map(methodFor);
  names.forEach(requireMemberName);
  const twice = names.find((name, index) => name === field || names.indexOf(name) !== index);
  if (twice) throw new UsageError(`\`${twice}\` would name two members of the class.`);
}

/** Writes a machine from names alone. A class of that name that is already there becomes its context. */
export function scaffold(draft: Draft, file: ts.SourceFile, { name, field, states, events }: Machine): void {
  const { project } = draft;
  const host = file.statements
    .filter(ts.isClassDeclaration)
    .find((statement) => statement.name?.text === name);
  const destination = destinationAt(project, file.fileName, host ?? file);
  if (!host) declare(draft, destination, name);
  const declareFree = (...preferredNames: string[]): string => {
    const isTaken = (preferred: string): boolean =>
      preferred === name ||
      !isDeclarationName(preferred) ||
      draft.declared.some((declared) => declared.name === preferred) ||
      isNameTaken(project, preferred, destination);
    return declare(draft, destination, freeName(preferredNames, isTaken)).name;
  };
  const stateName = declareFree(`${name}State`, `${name}Behavior`);
  const data = {
    name,
    field,
    parameter: isDeclarationName(lowerFirst(name)) ? lowerFirst(name) : "context",
    stateName,
    statusName: declareFree(`${name}Status`),
    table: declareFree(`${lowerFirst(name)}States`),
    initial: states[0],
    events: events.map(methodFor),
    states: states.map((value) => {
      const word = pascalCase(value, { mergeAmbiguousCharacters: true });
      return {
        value,
        property: isMemberName(value) ? value : stringLiteral(value),
        className: /^\d/.test(word)
          ? declareFree(`State${word}`)
          : declareFree(`${word}State`, word + stateName),
      };
    }),
  };
  const members = draft.render("state/scaffold-members", data, host ?? destination);
  const code = draft.render("state/scaffold", { ...data, members: host ? "" : members }, destination);
  if (host) {
    const taken = [field, ...data.events].find((member) => memberClash(project, host, member, "instance"));
    if (taken) refuse(host, `\`${name}\` already has a \`${taken}\`.`);
    if (host.typeParameters) refuse(host, `\`${name}\` is generic. Scaffold a new class with another name.`);
    addMembers(draft, host, members, lastOfHead(host));
    addDeclarations(draft, destination, code, "before");
  } else if (file.statements.length > 0) addDeclarations(draft, destination, code);
  else
    draft.highlights.push(draft.splice(file, file.end, file.end, `${file.text.trim() ? "\n" : ""}${code}\n`));
}
