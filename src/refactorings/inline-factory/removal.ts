import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { removeFromList } from "../../engine/codegen/edits/lists";
import { setAccessibility } from "../../engine/codegen/edits/members";
import { isEditedAway } from "../../engine/codegen/edits/orphans";
import { insertBefore, remove, styled } from "../../engine/codegen/edits/statements";
import { type Forwarder, isSameDefault } from "../../engine/patterns/factories/forwarder";
import { type Accessibility, accessibilityOf } from "../../engine/semantics/access";
import { type ClassNode, extendsOf } from "../../engine/semantics/hierarchy";
import { isImportOrAlias, referencesTo } from "../../engine/semantics/references";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { declaredName, isCommonJsExport, symbolOf } from "../../engine/semantics/symbols";
import { attachedComments, docCommentOf, spanWithComments } from "../../engine/syntax/comments";
import { isInDocComment } from "../../engine/syntax/identifiers";
import { bindingsOf, importsOf } from "../../engine/syntax/imports";
import {
  contains,
  hasDecorators,
  isStatic,
  pathOf,
  refuse,
  someDescendant,
  statementOf,
} from "../../engine/syntax/nodes";
import { isMember } from "./users";

/** Removes the factory, with its imports and exports, and the class or object that held nothing else. */
export function removeFactory(
  draft: Draft,
  { holder, creation }: Forwarder,
  importsAndExports: readonly ts.Node[],
  calls: readonly ts.Node[],
): void {
  const { project } = draft;
  const declarations = symbolOf(project, holder).declarations?.filter(({ kind }) => kind === holder.kind) ?? [
    holder,
  ];
  if (!isMember(holder)) return removeDeclarations(draft, declarations, importsAndExports, calls);
  const { parent } = holder;
  const siblings: readonly ts.Node[] = ts.isObjectLiteralExpression(parent)
    ? parent.properties
    : (parent as ClassNode).members;
  const shell = ts.isClassDeclaration(parent)
    ? parent
    : ts.isVariableDeclaration(parent.parent)
      ? parent.parent
      : undefined;
  const isOnlyMember = siblings.every(
    (sibling) => declarations.some((gone) => gone === sibling) || isImplicitConstructor(sibling),
  );
  if (shell && isOnlyMember && !hasDecorators(shell) && creation.expression.getText() !== "this") {
    const mentions = referencesTo(project, shell).filter((name) => !isInDocComment(name));
    const passed = mentions.filter((name) => isImportOrAlias(project, name));
    const isUnused = mentions.every(
      (name) =>
        passed.includes(name) || calls.some((call) => contains((call as ts.CallExpression).expression, name)),
    );
    if (isUnused && !draft.tentatively(() => removeDeclarations(draft, [shell], passed, calls))) return;
  }
  if (ts.isObjectLiteralExpression(parent)) removeFromList(draft, parent.properties, holder);
  else for (const declaration of declarations) remove(draft, declaration);
}

function removeDeclarations(
  draft: Draft,
  declarations: readonly ts.Node[],
  importsAndExports: readonly ts.Node[],
  calls: readonly ts.Node[],
): void {
  const statements = declarations.map(statementOf);
  for (const declaration of declarations) {
    const list =
      ts.isVariableDeclaration(declaration) &&
      (declaration.parent as ts.VariableDeclarationList).declarations;
    if (list && list.length > 1) removeFromList(draft, list, declaration);
    else remove(draft, statementOf(declaration));
  }
  for (const parent of new Set(importsAndExports.map((name) => name.parent)))
    removeImportOrAlias(draft, parent, calls);
  for (const file of new Set([...statements, ...importsAndExports].map((node) => node.getSourceFile()))) {
    const imports = importsOf(file).map(({ statement }) => statement);
    if (
      !ts.isExternalModule(file) ||
      !file.statements.every((statement) => imports.includes(statement) || isEditedAway(draft, statement))
    )
      continue;
    const [first, ...others] = file.statements.filter((statement) => !imports.includes(statement));
    if (!first || imports.some(({ pos }) => pos > first.pos)) continue;
    for (const edit of draft.edits.filter((fileEdit) => fileEdit.file === file))
      draft.edits.splice(draft.edits.indexOf(edit), 1);
    // Without an export the file would be a script, which `export *` cannot name.
    draft.replace(spanWithComments(first, others.at(-1)), styled(draft, "export {};", file));
    draft.note(`${draft.project.shown(file.fileName)} has nothing left in it, and can be deleted.`);
  }
}

function removeImportOrAlias(draft: Draft, node: ts.Node, calls: readonly ts.Node[]): void {
  const statement = statementOf(node);
  const isImport = bindingsOf(node.getSourceFile()).some(({ local }) => local.parent === node);
  // An import goes by itself with its last use.
  if (isImport && calls.some((call) => pathOf(call) === pathOf(node))) return;
  const list: ts.NodeArray<ts.Node> | undefined = ts.isExportSpecifier(node)
    ? node.parent.elements
    : ts.isShorthandPropertyAssignment(node)
      ? node.parent.properties
      : undefined;
  if (list && (list.length > 1 || !ts.isExportSpecifier(node))) removeFromList(draft, list, node);
  else if (
    list ||
    ts.isExportAssignment(node) ||
    (ts.isBinaryExpression(node) && isCommonJsExport(node.left))
  ) {
    if (!isEditedAway(draft, statement)) remove(draft, statement);
  } else if (!isEditedAway(draft, node) && !ts.isPropertyAccessExpression(node))
    refuse(node, `it is handed on (${draft.project.where(node)})`);
}

/** Lets the former callers call the constructor. One that existed only to be closed goes. */
export function openConstructor(
  draft: Draft,
  { holder }: Forwarder,
  product: ClassNode,
  calls: readonly ts.Node[],
  isRemoved: boolean,
): void {
  const constructors = ownConstructorsOf(product);
  const [first] = constructors;
  if (!first || accessibilityOf(first) === "public" || isEditedAway(draft, first)) return;
  const hasOtherFactory = product.members.some(
    (member) =>
      member !== holder &&
      isStatic(member) &&
      someDescendant(
        member,
        (node) =>
          calls.includes(node) ||
          (ts.isNewExpression(node) && [declaredName(product), "this"].includes(node.expression.getText())),
      ),
  );
  const isNeeded = calls.some((call) => !contains(product, call));
  if (!isNeeded && (!isRemoved || hasOtherFactory)) return;
  const access: Accessibility = holder.parent === product ? accessibilityOf(holder) : "public";
  if (access === "private") return;
  const isDocumented = isRemoved && holder.parent === product && returnDocs(draft, holder, constructors);
  const isNeedless =
    constructors.length === 1 &&
    !isDocumented &&
    isImplicitConstructor(first) &&
    !narrowsBase(draft, product);
  if (access === "public" && isNeedless) remove(draft, first);
  else for (const constructor of constructors) setAccessibility(draft, constructor, access);
}

/** Gives a factory's doc comments to the constructor's signatures that take the same and have none. */
function returnDocs(
  draft: Draft,
  factory: ts.Node,
  constructors: readonly ts.ConstructorDeclaration[],
): boolean {
  const signatures = (symbolOf(draft.project, factory).declarations ?? []).filter(ts.isMethodDeclaration);
  const namesOf = ({ parameters }: ts.SignatureDeclaration): string =>
    parameters.map(({ name }) => name.getText()).join();
  const moves = constructors.flatMap((constructor, index) => {
    const signature = signatures[index];
    const doc = signature?.parameters.length === constructor.parameters.length ? docCommentOf(signature) : "";
    if (signature && doc.includes("@param") && namesOf(signature) !== namesOf(constructor)) return [];
    return doc && !docCommentOf(constructor) && !/@returns?\b/.test(doc) ? [{ constructor, doc }] : [];
  });
  for (const { constructor, doc } of moves) insertBefore(draft, constructor, doc);
  return moves.length > 0;
}

/** Whether the class would inherit a constructor that is not public, or takes other arguments or defaults. */
function narrowsBase({ project }: Draft, product: ClassNode): boolean {
  const base = extendsOf(product);
  const declared = ownConstructorsOf(product)[0]?.parameters ?? [];
  const signatures = base ? project.checker.getTypeAtLocation(base.expression).getConstructSignatures() : [];
  return (
    signatures.some(({ declaration }) => declaration && accessibilityOf(declaration) !== "public") ||
    (signatures.length > 0 &&
      Math.max(...signatures.map(({ parameters }) => parameters.length)) !== declared.length) ||
    declared.some(({ initializer }, index) => {
      const inherited = signatures[0]?.parameters[index]?.valueDeclaration as
        ts.ParameterDeclaration | undefined;
      return initializer && !isSameDefault(project, initializer, inherited);
    })
  );
}

/** A constructor that does what the implicit one would. */
function isImplicitConstructor(node: ts.Node): boolean {
  if (!ts.isConstructorDeclaration(node) || !node.body || attachedComments(node).length > 0) return false;
  const { parameters, body, parent } = node;
  const passed = parameters.map(({ dotDotDotToken, name }) => (dotDotDotToken ? "..." : "") + name.getText());
  const code = body.getText().replace(/\s|;|,(?=\s*\))/g, "");
  if (!extendsOf(parent)) return parameters.length === 0 && code === "{}";
  return code === `{super(${passed.join()})}` && parameters.every(({ modifiers }) => !modifiers);
}

/** Turns the body of a class that lost all its members into `{}`. */
export function closeEmptyBody(draft: Draft, node: ClassNode): void {
  const file = node.getSourceFile();
  const [start, end] = [node.members.pos, node.end - 1];
  const inside = draft.edits.filter((edit) => edit.file === file && start <= edit.start && edit.end <= end);
  const rest = inside.reduce(
    (text, edit) => text.slice(0, edit.start) + " ".repeat(edit.end - edit.start) + text.slice(edit.end),
    file.text,
  );
  if (inside.length === 0 || inside.some(({ text }) => text) || rest.slice(start, end).trim() !== "") return;
  for (const edit of inside) draft.edits.splice(draft.edits.indexOf(edit), 1);
  draft.splice(file, start, end, "");
}
