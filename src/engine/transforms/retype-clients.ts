import { ts } from "ts-morph";
import type { Declared } from "../codegen/edits/destination";
import type { Draft } from "../codegen/edits/draft";
import { refer } from "../codegen/imports/refer";
import { angled } from "../codegen/signatures/type-parameters";
import type { Client } from "../patterns/clients/clients";
import { suppliedMembersOf } from "../patterns/clients/constraints";
import type { Holder } from "../patterns/clients/holders";
import type { Project } from "../project/project";
import { callsOf } from "../semantics/callees";
import { declaredKeyOf } from "../semantics/members";
import { referencesTo } from "../semantics/references";
import { declarationAt } from "../semantics/symbols";
import { codeOf } from "../syntax/code";
import { contains, descendants, refuse } from "../syntax/nodes";

/** A new type with some of an origin's members. */
export interface Narrower {
  readonly declared: Declared;
  readonly members: ReadonlySet<string>;
  /** The positions of the origin's type parameters that it takes. */
  readonly typeParameters: readonly number[];
}

/**
 * Retypes each client to the type that is proposed for it. Lists those for which that will not do after all,
 * and with them those that hand their value to one that keeps its type.
 */
export function retypeClients(draft: Draft, proposals: ReadonlyMap<Client, Narrower>): void {
  const accepted = new Map([...proposals].map(([{ holder }, narrower]) => [holder, narrower]));
  const leave = (holder: Holder, reason: string): void => {
    if (accepted.delete(holder)) draft.skip(holder.reference, reason);
  };
  for (const [{ holder, obstacle }, narrower] of proposals) {
    const reason =
      obstacle ??
      draft.constraints.sitesToLeave.get(holder.reference) ??
      draft.tentatively(() => requireFit(draft, holder, narrower))?.message;
    if (reason) leave(holder, reason);
  }
  for (let known = -1; known !== accepted.size;) {
    known = accepted.size;
    for (const [{ holder, handsTo }, narrower] of proposals) {
      const keeper = [...handsTo].find((next) => accepted.get(next) !== narrower);
      if (keeper)
        leave(
          holder,
          `It is handed on to where more is asked for (${draft.project.where(keeper.reference)}).`,
        );
    }
  }
  for (const [holder, narrower] of accepted) {
    draft.rewrite(holder.reference, () => retype(draft, holder, narrower), { changesType: true });
  }
}

function requireFit(draft: Draft, holder: Holder, narrower: Narrower): void {
  const { project } = draft;
  const excess = suppliedMembersOf(project, holder).find(
    (member) => !narrower.members.has(declaredKeyOf(member) ?? ""),
  );
  if (excess) {
    refuse(
      excess,
      `It is given an object literal with \`${declaredKeyOf(excess)}\` (${project.where(excess)}), which \`${narrower.declared.name}\` would reject.`,
    );
  }
  orphanedBy(project, holder, narrower);
  refer(draft, narrower.declared, holder.reference, "type");
}

function retype(draft: Draft, holder: Holder, narrower: Narrower): void {
  const { reference, span } = holder;
  const kept = (reference.typeArguments ?? []).filter((_, index) => narrower.typeParameters.includes(index));
  draft.replace(
    span,
    refer(draft, narrower.declared, reference, "type") + angled(kept.map((type) => codeOf(type))),
  );
  const orphans = orphanedBy(draft.project, holder, narrower);
  const all = (orphans[0]?.parent as ts.SignatureDeclaration | undefined)?.typeParameters;
  if (!all) return;
  const rest = all
    .filter((typeParameter) => !orphans.includes(typeParameter))
    .map((typeParameter) => codeOf(typeParameter));
  draft.replace(
    { file: span.file, start: all.pos - 1, end: span.file.text.indexOf(">", all.end) + 1 },
    angled(rest),
  );
}

/** The function's type parameters that only the dropped type arguments mention. Refuses if they cannot go. */
function orphanedBy(
  project: Project,
  { reference, declaration }: Holder,
  narrower: Narrower,
): ts.TypeParameterDeclaration[] {
  const dropped = (reference.typeArguments ?? []).filter(
    (_, index) => !narrower.typeParameters.includes(index),
  );
  const mentioned = dropped
    .flatMap((type) => descendants(type, ts.isTypeReferenceNode))
    .flatMap(({ typeName }) => declarationAt(project, typeName) ?? [])
    .filter(ts.isTypeParameterDeclaration);
  return [...new Set(mentioned)].filter((parameter) => {
    const owner = parameter.parent;
    const others = referencesTo(project, parameter).filter(
      (use) => !dropped.some((type) => contains(type, use)),
    );
    const isInferredFromIt =
      owner === declaration.parent ||
      (ts.isConstructorDeclaration(declaration.parent) && owner === declaration.parent.parent);
    const { parameters = [] } = declaration.parent as Partial<ts.SignatureDeclaration>;
    const isStillInferred = others.some((use) => [...parameters].some((other) => contains(other, use)));
    if (others.length > 0 && (!isInferredFromIt || isStillInferred)) return false;
    const canGo =
      others.length === 0 &&
      owner === declaration.parent &&
      ts.isFunctionLike(owner) &&
      !callsOf(project, owner).some((call) => call.typeArguments);
    return (
      canGo ||
      refuse(
        reference,
        `\`${parameter.name.text}\` is inferred from it, and \`${narrower.declared.name}\` does not take that type argument.`,
      )
    );
  });
}
