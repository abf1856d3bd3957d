import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { angled, typeParametersUsedBy } from "../../engine/codegen/signatures/type-parameters";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { type Member, membersOf } from "../../engine/semantics/members";
import { declaredName } from "../../engine/semantics/symbols";
import { listed } from "../../engine/syntax/names";
import { contains, refuse } from "../../engine/syntax/nodes";
import type { Classes } from "./classes";
import { type ClassMember, commonMember } from "./common";
import { publicMember } from "./selection";
import { type Line, linesOf } from "./signatures";
import { type Supertype, supertypeCode } from "./supertypes";

export interface Contents {
  /** The members that made it in. */
  readonly keys: readonly string[];
  /** Which of the classes' type parameters the interface takes. */
  readonly positions: readonly number[];
  readonly typeParameters: string;
  readonly supertypes: string;
  readonly members: readonly (Line & { readonly isSetOff: boolean })[];
}

/** Lists the members that cannot go into the interface, and refuses if that leaves none. */
export function interfaceOf(
  draft: Draft,
  classes: Classes,
  wanted: readonly string[],
  extended: readonly Supertype[],
  destination: Destination,
): Contents {
  const { project } = draft;
  const [target] = classes;
  const keys = wanted.filter((key) => extended.some((supertype) => supertype.keys.includes(key)));
  const supertypes = extended.map((supertype) => supertypeCode(draft, supertype, destination)).join(", ");
  const lines: Line[] = [];
  const reasons: string[] = [];
  const chosen = membersOf(project, target).filter(
    (member) => member.isPublic && wanted.includes(member.key) && !keys.includes(member.key),
  );
  for (const { key, declarations } of inReadingOrder(target, chosen)) {
    const refusal = draft.tentatively(() => {
      const { owner, member } = sharedMember(draft, classes, key);
      const memberLines = linesOf(draft, owner, member, destination);
      if (owner !== target && typeParametersUsedBy(codeOf(memberLines), owner.typeParameters).length > 0)
        refuseAsDifferent(classes);
      if (!declarations.some((node) => contains(target, node)))
        requireCallableValues(project, target, memberLines);
      lines.push(...memberLines);
      keys.push(key);
    });
    if (!refusal) continue;
    const reason = `\`${key}\` is left out. ${refusal.message}`;
    reasons.push(reason);
    draft.skip(declarations.find((declaration) => project.isEditable(declaration)) ?? target, reason);
  }
  if (keys.length === 0) refuse(target, `The interface would be empty: ${reasons[0]}`);
  const positions = typeParametersUsedBy(
    `${codeOf(lines)}\nsupertypes: [${supertypes}]`,
    target.typeParameters,
  );
  return {
    keys,
    positions,
    supertypes,
    typeParameters: angled(
      positions.map((position) => typeParameterAt(draft, classes, position, destination)),
    ),
    members: lines.map((line, index) => ({ ...line, isSetOff: !!line.doc || !!lines[index - 1]?.doc })),
  };
}

/** An inherited property goes with the class's own, and not behind its methods. */
function inReadingOrder(target: ClassNode, members: readonly Member[]): Member[] {
  const methods = members.findIndex(({ isMethod }) => isMethod);
  const late = members
    .slice(methods < 0 ? members.length : methods)
    .filter(
      ({ isMethod, declarations }) => !isMethod && !declarations.some((node) => contains(target, node)),
    );
  return members.filter((member) => !late.includes(member)).toSpliced(Math.max(methods, 0), 0, ...late);
}

function sharedMember({ project }: Draft, classes: Classes, key: string): ClassMember {
  const members = classes.flatMap((owner) => {
    const member = publicMember(project, owner, key);
    return member ? { owner, member } : [];
  });
  return commonMember(project, members) ?? refuseAsDifferent(classes);
}

/** An inherited `Parameters<Events[K]>` rests on the base's constraint, which the class's own need not repeat. */
function requireCallableValues({ checker }: Project, target: ClassNode, lines: readonly Line[]): void {
  for (const [, name] of codeOf(lines).matchAll(/\b(?:Parameters|ReturnType)<([\w$]+)\[/g)) {
    const parameter = target.typeParameters?.find((typeParameter) => typeParameter.name.text === name);
    if (parameter?.constraint && !checker.getTypeAtLocation(parameter.constraint).getStringIndexType()) {
      refuse(parameter, `Its type needs the constraint that the base class puts on \`${name}\`.`);
    }
  }
}

function refuseAsDifferent(classes: Classes): never {
  refuse(classes[0], `Its type differs between ${listed(classes.map(declaredName))}.`);
}

/** A constraint is kept if every class has it. */
function typeParameterAt(draft: Draft, classes: Classes, position: number, destination: Destination): string {
  const [parameter, ...others] = classes.map(({ typeParameters }) => typeParameters?.[position]);
  if (!parameter) return "";
  const isShared = others.every((other) => other?.constraint?.getText() === parameter.constraint?.getText());
  return isShared ? copyCode(draft, parameter, destination).replace(/^const /, "") : parameter.name.text;
}

function codeOf(lines: readonly Line[]): string {
  return lines.map(({ signature }) => `${signature};`).join("\n");
}
