import { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addHeritage } from "../../engine/codegen/edits/members";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { refer } from "../../engine/codegen/imports/refer";
import { angled } from "../../engine/codegen/signatures/type-parameters";
import { type Client, clientsOf } from "../../engine/patterns/clients/clients";
import { otherMentionsOf } from "../../engine/patterns/clients/holders";
import { headAtCursor } from "../../engine/semantics/cursor";
import { type ClassNode, supertypesOf } from "../../engine/semantics/hierarchy";
import { declaredName } from "../../engine/semantics/symbols";
import { classAtCursor } from "../../engine/semantics/targets";
import { defineRefactoring } from "../../engine/session/refactoring";
import { spanOf } from "../../engine/syntax/code";
import { requireDeclarationName } from "../../engine/syntax/names";
import { contains, isAmbient, isInJavaScript, refuse } from "../../engine/syntax/nodes";
import { releaseCommentLike } from "../../engine/transforms/members/docs";
import { type Narrower, retypeClients } from "../../engine/transforms/retype-clients";
import { classesNamed, lookalikesOf } from "./classes";
import { interfaceOf } from "./contents";
import { defaultFile, defaultName } from "./defaults";
import { defaultMembers, offeredMembers, requireMembers, implementedTwinOf } from "./selection";
import { type Supertype, supertypesFor } from "./supertypes";

interface Options {
  readonly also: readonly string[];
  readonly members: readonly string[];
  readonly name: string;
  readonly file: string;
  readonly use: boolean;
}

const template = "extract-interface/interface";

export const extractInterface = defineRefactoring<ClassNode, Options>({
  id: "extract-interface",
  title: "Extract Interface",
  kind: "extract",
  summary: "Lets users depend on what a class does, so that it can be faked or replaced.",
  offeredAt(cursor) {
    const node = headAtCursor(cursor, ts.isClassLike);
    return node !== undefined && !isInJavaScript(node) && !isAmbient(node);
  },
  findTarget(cursor, project) {
    const target = classAtCursor(cursor, project);
    if (isInJavaScript(target)) refuse(target, "JavaScript has no interfaces.");
    return target;
  },
  options: {
    also: {
      kind: "list",
      title: "Further classes",
      description:
        "Other classes that implement it too, as `path#Name`. It then holds what all have in common.",
      hint: "Other classes that implement it too. It then holds what all have in common.",
      asked: ({ project, target }) => lookalikesOf(project, target).length > 0,
      candidates: ({ project, target }) => lookalikesOf(project, target),
      check: (also, { project, target }) => void classesNamed(project, target, also),
    },
    members: {
      kind: "list",
      title: "Members",
      description: "The members of the interface.",
      default: "all public instance members, except those inherited from a library",
      candidates: ({ project, target, options }) =>
        offeredMembers(project, classesNamed(project, target, options.also)),
      suggest: ({ project, target, options }) =>
        defaultMembers(project, classesNamed(project, target, options.also)),
      check: (members, { project, target, options }) =>
        requireMembers(project, classesNamed(project, target, options.also), members),
    },
    name: {
      kind: "text",
      title: "Interface name",
      description: "The name of the interface.",
      default:
        "what the classes' names share; A for DefaultA or AImpl; otherwise ALike, or IA where that is the habit",
      suggest: ({ project, target, options }) =>
        defaultName(project, classesNamed(project, target, options.also)),
      check: requireDeclarationName,
    },
    file: {
      kind: "file",
      title: "File",
      description: "Where the interface goes: a new file, or the class's own.",
      default:
        "a new file beside the class; its own file if the class is not exported or the members name types of that file",
      suggest: ({ project, target, options }) =>
        defaultFile(project, classesNamed(project, target, options.also), options.members, options.name),
      check: (file, { project, target }) => void destinationAt(project, file, target),
    },
    use: {
      kind: "flag",
      title: "Use it where it is enough",
      description:
        "Retypes parameters, fields and variables from the class to the interface wherever that is enough.",
    },
  },
  plan(target, options, draft) {
    const { project } = draft;
    const classes = classesNamed(project, target, options.also);
    const isShared = classes.some((other) => other.getSourceFile() !== target.getSourceFile());
    const destination = destinationAt(project, options.file, target, isShared || undefined);
    const declared = declare(draft, destination, options.name, "type");
    // A project's own template may know nothing of supertypes, and then needs every member.
    const mayExtend = draft.templates.get(template).text.includes("supertypes");
    const found = mayExtend ? supertypesFor(project, classes, options.members) : [];
    const extended = found.length > 0 && mayTryBetterForm(draft, target.name ?? target) ? found : [];
    const { keys, positions, ...contents } = interfaceOf(
      draft,
      classes,
      options.members,
      extended,
      destination,
    );
    const isAlias = contents.members.length === 0 && extended.length === 1;
    const data = { name: options.name, className: declaredName(target), isAlias, ...contents };
    addDeclarations(
      draft,
      destination,
      releaseCommentLike(target) + draft.render(template, data, destination),
      "before",
    );
    for (const node of classes) {
      const typeArguments = positions.flatMap((position) => node.typeParameters?.[position]?.name.text ?? []);
      implement(
        draft,
        node,
        refer(draft, declared, node, "type") + angled(typeArguments),
        isAlias ? [] : extended,
      );
    }
    const twin = implementedTwinOf(project, classes, keys);
    if (twin)
      draft.note(
        `\`${declaredName(target)}\` implements \`${declaredName(twin)}\` already, which has just these members. That, or fewer members, may serve better.`,
      );
    if (options.use)
      useInterface(draft, classes, { declared, members: new Set(keys), typeParameters: positions });
  },
});

/** The new interface takes the place of those that it extends. */
function implement(draft: Draft, node: ClassNode, type: string, extended: readonly Supertype[]): void {
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  const written = clause?.types.map((other) => other.getText()) ?? [];
  const kept = written.filter((text) => !extended.some((supertype) => supertype.node.getText() === text));
  const [first] = clause?.types ?? [];
  if (!clause || !first || kept.length === written.length || /\/[/*]/.test(clause.getText()))
    return addHeritage(draft, node, "implements", type);
  draft.replace(spanOf(first, clause.types.at(-1)), [...kept, type].join(", "));
}

function useInterface(draft: Draft, classes: readonly ClassNode[], narrower: Narrower): void {
  const proposals = new Map<Client, Narrower>();
  for (const client of clientsOf(draft.project, classes)) {
    const missing = [...client.members].find((key) => !narrower.members.has(key));
    if (missing === undefined) proposals.set(client, narrower);
    else
      draft.skip(
        client.holder.reference,
        `It needs \`${missing}\`, which \`${narrower.declared.name}\` does not have.`,
      );
  }
  retypeClients(draft, proposals);
  const relatives = classes.flatMap((node) => [node, ...supertypesOf(draft.project, node)]);
  for (const mention of otherMentionsOf(draft.project, classes)) {
    if (!relatives.some((type) => contains(type, mention)))
      draft.skip(
        mention,
        "It is part of a larger type or of a signature without a body, so its uses cannot be followed.",
      );
  }
}
