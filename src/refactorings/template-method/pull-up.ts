import { ts } from "ts-morph";
import { type ClassNode, extendsOf, instanceTypeOf } from "../../engine/analysis/hierarchy";
import { inSourceOrder } from "../../engine/analysis/references";
import { declaredName, symbolOf } from "../../engine/analysis/symbols";
import type { TextEdit } from "../../engine/api";
import { mentions } from "../../engine/branching/methods";
import { addDeclarations, declare } from "../../engine/edit/declarations";
import type { Draft } from "../../engine/edit/draft";
import { type Home, homeAt, type Spot } from "../../engine/edit/home";
import { accessibilityOf, addMembers, setAccessibility } from "../../engine/edit/members";
import { forwardedParameters } from "../../engine/edit/parameters";
import { port } from "../../engine/edit/port";
import { printType, typeParametersOf } from "../../engine/edit/print-type";
import { blockOf, remove, styled } from "../../engine/edit/statements";
import { withTypeArguments } from "../../engine/edit/supertypes";
import { refer } from "../../engine/imports/refer";
import { indentOf, lineStartAt, spanOf, startsLine } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { hasModifier, isInJavaScript, modifierOf, nameText, pathOf } from "../../engine/syntax/nodes";
import { rebase } from "./base";
import { HookCode, type Setting } from "./hook-code";
import type { SharedMember } from "./members";
import { areSameTypes } from "./shared-types";
import type { Method } from "./siblings";
import type { Skeleton } from "./skeleton";
import { TypeNames } from "./type-names";
import { returnedTypeOf } from "./variables";

/** A base that is there already, or the name and file of a new one. */
export type Destination = ClassNode | { readonly name: string; readonly file: string };

export function pullUp(
  draft: Draft,
  skeleton: Skeleton,
  hookNames: readonly string[],
  destination: Destination,
): void {
  const { project } = draft;
  const { methods, members, variables } = skeleton;
  const [first] = methods;
  const at = "kind" in destination ? destination : homeOf(draft, methods, destination.file);
  const ownParameters = [...(first.parent.typeParameters ?? [])];
  const typeNames = new TypeNames(
    draft,
    [...ownParameters, ...(first.typeParameters ?? [])].map(({ name }) => name.text),
  );
  const setting = { draft, methods, variables, typeNames, at };
  const hooks = skeleton.hooks.map((hook, index) => new HookCode(setting, hook, hookNames[index] ?? ""));
  const isNew = !("kind" in destination);
  const data = {
    fields: members.filter((own) => !isMethodMember(own)).map((own) => abstractMember(draft, own, at)),
    template: templateCode(setting, hooks, isNew),
    helpers: members
      .filter(({ isPulledUp }) => isPulledUp)
      .flatMap(({ declarations: [own] }) => (own ? movedCode(draft, own, at, [], isNew) : [])),
    methods: members
      .filter((own) => isMethodMember(own) && !own.isPulledUp)
      .map((own) => abstractMember(draft, own, at)),
    hooks: hooks.map((own) => ({
      signature: own.declaration(),
      isOptional: own.isOptional,
      isAsync: own.hook.isAsync,
    })),
  };
  const code = draft.render("template-method/members", data, at);
  methods.forEach((method, index) => fillIn(draft, method, index, hooks, members));
  draft.highlights.length = 0;
  if ("kind" in at) return addToBase(draft, at, first, code);

  const declared = declare(draft, at, (destination as { name: string }).name);
  const inherited = methods.map(
    ({ parent }) =>
      extendsOf(parent)?.typeArguments?.map((own) => project.checker.getTypeFromTypeNode(own)) ?? [],
  );
  const oldBase = extendsOf(first.parent);
  const oldArguments = (inherited[0] ?? []).map((_, index) =>
    typeNames.shared(
      inherited.flatMap((own) => own[index] ?? []),
      "item",
      at,
    ),
  );
  const base = oldBase ? withTypeArguments(port(draft, oldBase.expression, at), oldArguments) : "";
  const kept = ownParameters.filter(({ name }) =>
    mentions([code, base, ...ownParameters.map((own) => own.constraint?.getText())].join(), name.text),
  );
  const generics = [
    ...typeNames.declared(at),
    ...kept.map((own) => typeParametersOf(draft, [own], at).declared.slice(1, -1)),
  ];
  methods.forEach(({ parent }, index) => {
    const given = [...typeNames.passed(index, parent), ...kept.map(({ name }) => name.text)];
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

/** In a file that is there, the base goes above the first of the classes. */
export function homeOf(
  { project }: Pick<Draft, "project">,
  methods: readonly [Method, ...Method[]],
  file: string,
): Home {
  const [near = methods[0]] = methods.filter((own) => pathOf(own) === file).sort(inSourceOrder);
  return homeAt(project, file, near.parent, methods.some((own) => pathOf(own) !== file) || undefined);
}

function addToBase(draft: Draft, base: ClassNode, method: Method, code: string): void {
  const declaration = base.members.find((own) => nameText(own) === nameText(method));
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
  const own = hooks.filter(({ isOptional, hook }) => !isOptional || hook.gap.runs[index]?.length);
  const code = own.map((hook) => {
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
  const pauses = own.find(({ hook }) => hook.isAsync && hook.captures[index]?.awaits.length === 0);
  if (pauses ?? hooks.some((hook) => hook.hook.isAsync && !own.includes(hook)))
    draft.note(
      `\`${declaredName(method.parent)}\` now also pauses at an \`await\` that only another class had.`,
    );
}

/** The first class's method, with calls in the place of its gaps. */
function templateCode(
  { draft, methods, typeNames, at }: Setting,
  hooks: readonly HookCode[],
  isNew: boolean,
): string {
  const { project } = draft;
  const [first] = methods;
  const outcomes = new Set<string>();
  const edits = hooks.map((own): TextEdit => {
    const { runs, next, blocks } = own.hook.gap;
    const [run = []] = runs;
    const call = styled(draft, own.call(outcomes), first.body);
    if (run[0]) return { ...spanWithComments(run[0], run.at(-1)), text: call };
    if (next) {
      const { file, start } = spanWithComments(next);
      if (!startsLine(file, start)) return { start, end: start, text: `${call.replace(/;?$/, ";")} ` };
      const lineStart = lineStartAt(file.text, start);
      return { start: lineStart, end: lineStart, text: `${indentOf(next)}${call}\n` };
    }
    const [block = first.body] = blocks;
    const above = block.statements.at(-1);
    if (!above) return { start: block.getStart(), end: block.end, text: blockOf(draft, call, at) };
    const { end } = spanWithComments(above);
    return { start: end, end, text: `\n${call}` };
  });
  for (const parameter of isInJavaScript(first) ? [] : first.parameters) {
    const types = methods
      .map((own) => own.parameters[first.parameters.indexOf(parameter)] ?? parameter)
      .map((own) => project.checker.getTypeAtLocation(own.type ?? own));
    if (parameter.type && !areSameTypes(project, types))
      edits.push({
        ...spanOf(parameter.type),
        text: typeNames.shared(types, nameText(parameter) ?? "input", at),
      });
  }
  const returned = methods.map((own) => returnedTypeOf(project, own));
  if (first.type && !areSameTypes(project, returned)) {
    const type = typeNames.shared(returned, "result", at);
    edits.push({
      ...spanOf(first.type),
      text: hasModifier(first, ts.SyntaxKind.AsyncKeyword) ? `Promise<${type}>` : type,
    });
  }
  return movedCode(draft, first, at, edits, isNew);
}

function movedCode(
  draft: Draft,
  member: ts.Node,
  at: Spot,
  edits: readonly TextEdit[],
  isNew: boolean,
): string {
  const hidden = modifierOf(member, ts.SyntaxKind.PrivateKeyword);
  const override = isNew ? undefined : modifierOf(member, ts.SyntaxKind.OverrideKeyword);
  const base =
    "kind" in at && ts.isClassLike(at) ? instanceTypeOf(draft.project, at).getBaseTypes()?.[0] : undefined;
  const changes = [
    ...(hidden ? [{ ...spanOf(hidden), text: "protected" }] : []),
    ...(override && !base?.getProperty(nameText(member) ?? "")
      ? [{ start: override.getStart(), end: override.end + 1, text: "" }]
      : []),
  ];
  return port(draft, spanWithComments(member), at, [...changes, ...edits]);
}

function isMethodMember({ declarations }: SharedMember): boolean {
  return declarations.some(ts.isMethodDeclaration);
}

/** From `protected` or `abstract` to its type. */
function abstractMember(draft: Draft, member: SharedMember, at: Spot): string {
  const { name, declarations, type } = member;
  const access = declarations.every((own) => accessibilityOf(own) === "public")
    ? "abstract"
    : "protected abstract";
  if (declarations.some(isInJavaScript)) return `abstract ${name}`;
  if (isMethodMember(member)) {
    const signatures = type.getCallSignatures().map((signature) => {
      const { declared } = typeParametersOf(draft, signature.getDeclaration().typeParameters, at);
      const parameters = forwardedParameters(draft, signature, at).map(({ typed }) => typed);
      return `${access} ${name}${declared}(${parameters.join(", ")}): ${printType(draft, signature.getReturnType(), at)}`;
    });
    return signatures.join(";\n");
  }
  const isFixed = declarations.some(
    (own) =>
      hasModifier(own, ts.SyntaxKind.ReadonlyKeyword) ||
      (ts.isGetAccessor(own) && symbolOf(draft.project, own).declarations?.length === 1),
  );
  const isOptional = declarations.some((own) => (own as ts.PropertyDeclaration).questionToken);
  const code = printType(draft, type, at);
  return `${access} ${isFixed ? "readonly " : ""}${name}${isOptional ? "?" : ""}: ${isOptional ? code.replace(/ \| undefined$/, "") : code}`;
}
