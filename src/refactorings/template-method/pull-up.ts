import { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import { type Destination, destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers, setAccessibility } from "../../engine/codegen/edits/members";
import { remove } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { withTypeArguments } from "../../engine/codegen/printing/supertypes";
import { accessibilityOf } from "../../engine/semantics/access";
import { baseClassOf, type ClassNode, extendsOf } from "../../engine/semantics/hierarchy";
import { inSourceOrder } from "../../engine/semantics/references";
import { declaredName, symbolOf } from "../../engine/semantics/symbols";
import { spanWithComments } from "../../engine/syntax/comments";
import { hasModifier, isInJavaScript, nameText, pathOf } from "../../engine/syntax/nodes";
import { mentions } from "../../engine/transforms/branching/methods";
import { rebase } from "./base";
import { abstractMember, isMethodMember, movedCode, templateCode } from "./base-members";
import { HookCode } from "./hook-code";
import type { SharedMember } from "./members";
import type { Method } from "./siblings";
import type { Skeleton } from "./skeleton";
import { TypeNames } from "./type-names";

/** A base that is there already, or the name and file of a new one. */
export type BaseClass = ClassNode | { readonly name: string; readonly file: string };

export function pullUp(
  draft: Draft,
  skeleton: Skeleton,
  hookNames: readonly string[],
  destination: BaseClass,
): void {
  const { project } = draft;
  const { methods, members, variables } = skeleton;
  const [first] = methods;
  const at = "kind" in destination ? destination : destinationOf(draft, methods, destination.file);
  const ownParameters = [...(first.parent.typeParameters ?? [])];
  const typeNames = new TypeNames(draft, methods);
  const setting = { draft, methods, variables, typeNames, at };
  const hooks = skeleton.hooks.map((hook, index) => new HookCode(setting, hook, hookNames[index] ?? ""));
  const isNew = !("kind" in destination);
  const data = {
    fields: members
      .filter((member) => !isMethodMember(member))
      .map((member) => abstractMember(setting, member)),
    template: templateCode(setting, hooks, isNew),
    helpers: members
      .filter(({ isPulledUp }) => isPulledUp)
      .flatMap(({ declarations: [declaration] }) =>
        declaration ? movedCode(draft, declaration, at, [], isNew) : [],
      ),
    methods: members
      .filter((member) => isMethodMember(member) && !member.isPulledUp)
      .map((member) => abstractMember(setting, member)),
    hooks: hooks.map((hook) => ({
      signature: hook.declaration(),
      isOptional: hook.isOptional,
      isAsync: hook.hook.isAsync,
    })),
  };
  const code = draft.render("template-method/members", data, at);
  methods.forEach((method, index) => fillIn(draft, method, index, hooks, members));
  draft.highlights.length = 0;
  if ("kind" in at) return addToBase(draft, at, first, code);

  const declared = declare(draft, at, (destination as { name: string }).name);
  const inherited = methods.map(
    ({ parent }) =>
      extendsOf(parent)?.typeArguments?.map((typeArgument) =>
        project.checker.getTypeFromTypeNode(typeArgument),
      ) ?? [],
  );
  const oldBase = extendsOf(first.parent);
  const oldArguments = (inherited[0] ?? []).map((_, index) => {
    const { name, constraint } = baseClassOf(project, first.parent)?.typeParameters?.[index] ?? {};
    const preferred = name && name.text.length > 1 ? name.text.replace(/^T(?=\p{Lu})/u, "") : "item";
    return typeNames.shared(
      inherited.flatMap((given) => given[index] ?? []),
      preferred,
      at,
      constraint && project.checker.getTypeFromTypeNode(constraint),
    );
  });
  const base = oldBase ? withTypeArguments(copyCode(draft, oldBase.expression, at), oldArguments) : "";
  const kept = ownParameters.filter(({ name }) =>
    mentions(
      [code, base, ...ownParameters.map((ownParameter) => ownParameter.constraint?.getText())].join(),
      name.text,
    ),
  );
  const generics = [
    ...typeNames.declared(at),
    ...kept.map((typeParameter) => typeParametersOf(draft, [typeParameter], at).declared.slice(1, -1)),
  ];
  methods.forEach(({ parent }, index) => {
    const given = [
      ...typeNames.passed(index, parent),
      ...kept.map((typeParameter) => argumentFor(draft, typeParameter, parent)),
    ];
    rebase(draft, parent, withTypeArguments(refer(draft, declared, parent), given));
  });
  draft.highlights.length = 0;
  const name = withTypeArguments(declared.name, generics);
  addDeclarations(
    draft,
    at,
    draft.render("template-method/base", { name, base, members: code }, at),
    "before",
  );
}

/** A class without the first one's type parameter does not use what it types, and so takes any value for it. */
function argumentFor(
  draft: Draft,
  { name, constraint }: ts.TypeParameterDeclaration,
  host: ClassNode,
): string {
  if (host.typeParameters?.some((typeParameter) => typeParameter.name.text === name.text)) return name.text;
  return constraint ? copyCode(draft, constraint, host) : "unknown";
}

/** In a file that is there, the base goes above the first of the classes. */
export function destinationOf(
  { project }: Pick<Draft, "project">,
  methods: readonly [Method, ...Method[]],
  file: string,
): Destination {
  const [near = methods[0]] = methods.filter((method) => pathOf(method) === file).sort(inSourceOrder);
  return destinationAt(
    project,
    file,
    near.parent,
    methods.some((method) => pathOf(method) !== file) || undefined,
  );
}

function addToBase(draft: Draft, base: ClassNode, method: Method, code: string): void {
  const declaration = base.members.find((member) => nameText(member) === nameText(method));
  const keyword = base.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  if (
    keyword &&
    !hasModifier(base, ts.SyntaxKind.AbstractKeyword) &&
    !isInJavaScript(base) &&
    /\babstract /.test(code)
  ) {
    draft.insert(base.getSourceFile(), keyword.getStart(), "abstract ");
    draft.note(`\`${declaredName(base)}\` is now abstract.`);
  }
  if (!declaration) return addMembers(draft, base, code, base.members.at(-1));
  const replaced = code.startsWith("/") ? spanWithComments(declaration) : declaration;
  draft.highlights.push(draft.replace(replaced, code));
}

/** Puts a class's hooks in the place of its method. */
function fillIn(
  draft: Draft,
  method: Method,
  index: number,
  hooks: readonly HookCode[],
  members: readonly SharedMember[],
): void {
  const { noImplicitOverride = false } = draft.project.optionsOf(pathOf(method));
  const implemented = hooks.filter(({ isOptional, hook }) => !isOptional || hook.gap.runs[index]?.length);
  const code = implemented.map((hook) => {
    const data = {
      ...hook.implementation(index),
      isAsync: hook.hook.isAsync,
      overrides: hook.isOptional && noImplicitOverride,
    };
    return draft.render("template-method/hook", data, method.parent);
  });
  if (code.length > 0) draft.replace(spanWithComments(method), code.join("\n\n"));
  else remove(draft, method);
  draft.rewrittenSites.push(method);
  for (const { declarations, isPulledUp } of members) {
    const declaration = declarations[index];
    if (declaration && isPulledUp) remove(draft, declaration);
    else if (declaration && accessibilityOf(declaration) === "private") {
      for (const part of symbolOf(draft.project, declaration).declarations ?? [])
        setAccessibility(draft, part, "protected");
    }
  }
  const pauses = implemented.find(({ hook }) => hook.isAsync && hook.captures[index]?.awaits.length === 0);
  if (pauses ?? hooks.some((hook) => hook.hook.isAsync && !implemented.includes(hook)))
    draft.note(
      `\`${declaredName(method.parent)}\` now also pauses at an \`await\` that only another class had.`,
    );
}
