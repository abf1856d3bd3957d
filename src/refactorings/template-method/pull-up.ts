import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import type { Declared, Destination, InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers, setAccessibility } from "../../engine/codegen/edits/members";
import { remove } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { printType, typeParametersOf } from "../../engine/codegen/printing/print-type";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import { printParameters } from "../../engine/codegen/signatures/parameters";
import { angled } from "../../engine/codegen/signatures/type-parameters";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { baseClassOf, type ClassNode, extendsOf, instanceTypeOf } from "../../engine/semantics/hierarchy";
import { declaredName, symbolOf } from "../../engine/semantics/symbols";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import { spanOf, startsLine } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { listed } from "../../engine/syntax/names";
import { hasDecorators, hasModifier, isInJavaScript, modifierOf, nameText } from "../../engine/syntax/nodes";
import { commentsOn } from "../../engine/transforms/constructors/specialised-body";
import { linesAbove } from "../../engine/transforms/extract-function/call";
import { typeGuardCode, typeParametersNeeded } from "../../engine/transforms/extract-function/types";
import { baseDecoratorFor } from "../../engine/transforms/members/base-decorator";
import { bindUses } from "../../engine/transforms/members/bind-uses";
import { releaseCommentLike } from "../../engine/transforms/members/docs";
import { destinationOf, rebase } from "./base";
import { Hook } from "./hooks";
import type { SharedMember } from "./members";
import { areSameTypes } from "./shared-types";
import type { Method, Methods } from "./siblings";
import { promisedResults, type Skeleton } from "./skeleton";
import { TypeParameters } from "./type-parameters";

/** A base that is there already, or the name and file of a new one. */
export type BaseClass = ClassNode | { readonly name: string; readonly file: string };

export function pullUp(
  draft: Draft,
  skeleton: Skeleton,
  hookNames: readonly string[],
  base: BaseClass,
): void {
  const { methods, members } = skeleton;
  const at = "kind" in base ? base : destinationOf(draft.project, methods, base.file);
  const types = new TypeParameters(draft, methods);
  const hooks = skeleton.hooks.map((hook, index) => new Hook(draft, hook, hookNames[index] ?? "", types));
  const repeats = [...skeleton.repeats].map(
    ([repeat, hook]) => new Hook(draft, repeat, hookNames[skeleton.hooks.indexOf(hook)] ?? "", types),
  );
  const declared = members.filter(({ isPulledUp }) => !isPulledUp);
  const takenNames = new Set<string>();
  const implementations = methods.map(({ parent }, index) =>
    hooks.flatMap((hook) => hook.implementation(index, parent) ?? []),
  );
  // Beside the template's own comment, what a class says otherwise is about its own steps.
  const keepsComments = (index: number): boolean =>
    !!implementations[index]?.length && commentsOn(methods[0]).length > 0;
  const data = {
    fields: declared
      .filter(({ isMethod }) => !isMethod)
      .map((member) => abstractMember(draft, member, types, at)),
    template:
      commentsMissingFrom(
        methods[0],
        methods.filter((_, index) => !keepsComments(index)),
      ) +
      movedMember(draft, methods[0], at, [
        ...[...hooks, ...repeats].reduce(
          (edits, hook) => hook.callEdits(at, takenNames, edits),
          commentsOfOthers(skeleton),
        ),
        ...signatureEdits(draft.project, methods, types, at),
      ]),
    helpers: members.flatMap(({ isPulledUp, declarations: [first, ...others] }) =>
      isPulledUp && first ? commentsMissingFrom(first, others) + movedMember(draft, first, at) : [],
    ),
    methods: declared
      .filter(({ isMethod }) => isMethod)
      .map((member) => abstractMember(draft, member, types, at)),
    hooks: hooks.map((hook) => hook.declaration(at)),
  };
  const code = draft.render("template-method/members", data, at);

  for (const [index, method] of methods.entries()) {
    const hookCode = implementations[index]?.join("\n\n");
    if (hookCode)
      draft.replace(
        spanWithComments(method),
        (keepsComments(index) ? commentsMissingFrom(methods[0], [method]) : "") + hookCode,
      );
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
  }
  const opened = members.filter(({ declarations }) =>
    declarations.some((node) => accessibilityOf(node) === "private"),
  );
  if (opened.length > 0)
    draft.note(
      `The base class uses ${listed(opened.map(({ name }) => name))}, now protected instead of private.`,
    );
  if (hooks.length > 0) bindUses(draft, methods);
  if ("kind" in base) addToBase(draft, base, methods[0], code);
  else addBase(draft, methods, declare(draft, at as Destination, base.name), types, code);
}

/** Where the classes' parameters or results differ in type, the template's take a type parameter. */
function signatureEdits(
  project: Project,
  methods: Methods,
  types: TypeParameters,
  at: InsertionPoint,
): TextEdit[] {
  const { checker } = project;
  const [first] = methods;
  const edits = first.parameters.flatMap((parameter, index) => {
    const given = methods
      .map(({ parameters }) => parameters[index] ?? parameter)
      .map((node) => checker.getTypeAtLocation(node.type ?? node));
    if (!parameter.type || areSameTypes(project, given)) return [];
    return { ...spanOf(parameter.type), text: types.shared(given, nameText(parameter) ?? "input", at) };
  });
  const returned = methods.map((method) => returnedTypeOf(project, method));
  if (!first.type || areSameTypes(project, returned)) return edits;
  const isAsync = hasModifier(first, ts.SyntaxKind.AsyncKeyword);
  const promised = promisedResults(project, methods);
  const type = types.shared(
    returned,
    "result",
    at,
    areSameTypes(project, promised) ? promised[0] : undefined,
  );
  return [...edits, { ...spanOf(first.type), text: isAsync ? `Promise<${type}>` : type }];
}

/** What only another class says about a common step. */
function commentsOfOthers({ steps }: Skeleton): TextEdit[] {
  return steps.flatMap(({ nodes: [first, ...others] }) => {
    const missing =
      first && startsLine(first.getSourceFile(), first.getStart()) && commentsMissingFrom(first, others);
    return missing ? linesAbove(first, missing.trimEnd()) : [];
  });
}

/** The comments above and behind code that goes, which the code that stands for it lacks. Each ends its line. */
function commentsMissingFrom(kept: ts.Node, gone: readonly ts.Node[]): string {
  const known = commentsOn(kept);
  return [...new Set(gone.flatMap(commentsOn))]
    .filter((text) => !known.includes(text) && !/@ts-|eslint/.test(text))
    .map((text) => `${text}\n`)
    .join("");
}

function movedMember(
  draft: Draft,
  member: ts.Node,
  at: InsertionPoint,
  edits: readonly TextEdit[] = [],
): string {
  const hidden = modifierOf(member, ts.SyntaxKind.PrivateKeyword);
  const override = modifierOf(member, ts.SyntaxKind.OverrideKeyword);
  const base = "kind" in at && ts.isClassLike(at) ? at : undefined;
  const overridesNothing =
    base &&
    !instanceTypeOf(draft.project, base)
      .getBaseTypes()?.[0]
      ?.getProperty(nameText(member) ?? "");
  return copyCode(draft, spanWithComments(member), at, [
    ...(hidden ? [{ ...spanOf(hidden), text: "protected" }] : []),
    ...(override && overridesNothing
      ? [{ start: override.getStart(), end: override.end + 1, text: "" }]
      : []),
    ...edits,
  ]);
}

/** From `protected` or `abstract` to its type. */
function abstractMember(
  draft: Draft,
  member: SharedMember,
  types: TypeParameters,
  at: InsertionPoint,
): string {
  const { name, declarations, type } = member;
  const access = declarations.every((node) => accessibilityOf(node) === "public")
    ? "abstract"
    : "protected abstract";
  if (declarations.some(isInJavaScript)) return `abstract ${name}`;
  if (member.isMethod) {
    const signatures = type.getCallSignatures().map((signature) => {
      const { declared } = typeParametersOf(draft, signature.getDeclaration().typeParameters, at);
      const parameters = printParameters(forwardedParameters(draft, signature, at), "typed");
      const result = typeGuardCode(draft, signature, at) ?? printType(draft, signature.getReturnType(), at);
      return `${access} ${name}${declared}(${parameters}): ${result}`;
    });
    return signatures.join(";\n");
  }
  const isFixed = declarations.some(
    (node) =>
      hasModifier(node, ts.SyntaxKind.ReadonlyKeyword) ||
      (ts.isGetAccessor(node) && symbolOf(draft.project, node).declarations?.length === 1),
  );
  const isOptional = declarations.some((node) => (node as ts.PropertyDeclaration).questionToken);
  const code = types.print(type, at);
  return `${access} ${isFixed ? "readonly " : ""}${name}${isOptional ? `?: ${code.replace(/ \| undefined$/, "")}` : `: ${code}`}`;
}

function addToBase(draft: Draft, base: ClassNode, method: Method, code: string): void {
  const declaration = base.members.find((member) => nameText(member) === nameText(method));
  const decorator = hasDecorators(base) ? "" : baseDecoratorFor(draft, method.parent, code, base);
  if (decorator) draft.insert(base.getSourceFile(), base.getStart(), decorator);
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
  draft.highlights.push(
    draft.replace(code.startsWith("/") ? spanWithComments(declaration) : declaration, code),
  );
}

/** Puts a new class between the methods' classes and the base that they had, if any. */
function addBase(
  draft: Draft,
  methods: Methods,
  declared: Declared,
  types: TypeParameters,
  members: string,
): void {
  const { project } = draft;
  const { checker } = project;
  const at = declared.destination;
  const first = methods[0].parent;
  const oldBase = extendsOf(first);
  const oldArguments = (oldBase?.typeArguments ?? []).map((_, index) => {
    const { name, constraint } = baseClassOf(project, first)?.typeParameters?.[index] ?? {};
    const given = methods.flatMap(({ parent }) => extendsOf(parent)?.typeArguments?.[index] ?? []);
    const preferred = name && name.text.length > 1 ? name.text.replace(/^T(?=\p{Lu})/u, "") : "value";
    return types.shared(
      given.map((node) => checker.getTypeFromTypeNode(node)),
      preferred,
      at,
      constraint && checker.getTypeFromTypeNode(constraint),
    );
  });
  const base = oldBase ? copyCode(draft, oldBase.expression, at) + angled(oldArguments) : "";
  const kept = typeParametersNeeded(`${members} ${base}`, first, first.parent);
  for (const [index, { parent: host }] of methods.entries()) {
    // A class without the first one's type parameter does not use what it types, and so takes any value for it.
    const passed = kept.map(({ name, constraint }) => {
      if (host.typeParameters?.some((parameter) => parameter.name.text === name.text)) return name.text;
      return constraint ? copyCode(draft, constraint, host) : "unknown";
    });
    rebase(draft, host, refer(draft, declared, host), [...types.passed(index, host), ...passed]);
  }
  const generics = [
    ...types.declared(at),
    ...kept.map((node) => typeParametersOf(draft, [node], at).declared.slice(1, -1)),
  ];
  draft.highlights.length = 0;
  const data = { name: declared.name + angled(generics), base, members };
  const decorator = baseDecoratorFor(draft, first, members, at);
  addDeclarations(
    draft,
    at,
    releaseCommentLike(first) + decorator + draft.render("template-method/base", data, at),
    "before",
  );
}
