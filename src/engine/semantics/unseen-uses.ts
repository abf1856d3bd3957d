// Users of the code that the compiler does not see.
import { ts } from "ts-morph";
import { parseSource, templateExpressionsOf } from "../project/components";
import { basename, isComponentPath, withoutExtension } from "../project/paths";
import type { Project } from "../project/project";
import { holdsWord, offsetsOfWord } from "../project/words";
import { occurrences } from "../syntax/identifiers";
import { type Binding, bindingsOf, specifiersIn } from "../syntax/imports";
import { hasModifier, isParameterProperty, nameText, pathOf } from "../syntax/nodes";
import { accessibilityOf, isVisibleOutside } from "./access";
import { subclassesOf } from "./hierarchy";
import { moduleSyntaxOf } from "./module-syntax";
import { referencesTo } from "./references";
import { declaredName, symbolAt } from "./symbols";

const reasons = {
  template: "It is used in markup, which is not rewritten.",
  unknownFile: "The compiler does not read this kind of file.",
  unresolved:
    "It names the class in a way that cannot be followed: an import that does not resolve, or none at all.",
} as const;

export interface UnseenUse {
  readonly kind: keyof typeof reasons;
  readonly path: string;
  readonly line: number;
}

export function describeUnseenUse({ kind }: UnseenUse): string {
  return reasons[kind];
}

/** The files that mention a class or function, under any name that it is exported as, and cannot be understood. */
export function unseenUsesOf(project: Project, declaration: ts.Node): readonly UnseenUse[] {
  return project.rememberFor("unseen uses", declaration, () => {
    const { workspace } = project;
    const references = referencesTo(project, declaration);
    const aliases = references.filter(({ parent }) => ts.isExportSpecifier(parent)).map(({ text }) => text);
    const names = [...new Set([declaredName(declaration), ...aliases])].filter((name) => name !== "default");
    const isDefault =
      hasModifier(declaration, ts.SyntaxKind.DefaultKeyword) ||
      references.some(({ parent }) => ts.isExportAssignment(parent));
    const stem = isDefault ? withoutExtension(basename(pathOf(declaration))) : undefined;
    const understood = new Set([declaration, ...references].map(pathOf));
    const isGlobal = moduleSyntaxOf(project, declaration.getSourceFile()) === "script";
    const subject = { names, stem, understood, isGlobal };
    const others =
      isGlobal || isVisibleOutside(project, declaration)
        ? [...workspace.sources, ...workspace.unknownFiles]
        : [pathOf(declaration)];
    return others.flatMap((path) => {
      const text = workspace.store.read(path) ?? "";
      const isMentioned = [...names, ...(stem ? [stem] : [])].some((word) => holdsWord(text, word));
      const use = isMentioned ? unseenUseIn(project, path, text, subject) : undefined;
      return use ? { kind: use.kind, path, line: lineAt(text, use.offset) } : [];
    });
  });
}

/** A template that names a member: behind a dot in any template, or alone in that of its own component. */
export function templateUseOf(project: Project, member: ts.Node): UnseenUse | undefined {
  const name = nameText(member);
  const owner = ts.isParameter(member) ? member.parent.parent : member.parent;
  const isMember =
    ts.isClassElement(member) ||
    ts.isTypeElement(member) ||
    ts.isObjectLiteralElement(member) ||
    isParameterProperty(member);
  if (name === undefined || !isMember) return undefined;
  const isPublic = accessibilityOf(member as ts.Declaration) === "public";
  const isOwnTemplate = (path: string): boolean =>
    [member, ...(ts.isClassLike(owner) ? subclassesOf(project, owner) : [])].some(
      (node) =>
        pathOf(node) === path ||
        (isComponentPath(path) && node.getSourceFile().text.includes(basename(path))),
    );
  for (const path of filesWithTemplates(project)) {
    const text = project.workspace.store.read(path) ?? "";
    const offset =
      holdsWord(text, name) &&
      offsetsInTemplate(path, text, name).find(
        (at) => (text[at - 1] === "." && isPublic) || isOwnTemplate(path),
      );
    if (offset) return { kind: "template", path, line: lineAt(text, offset) };
  }
  return undefined;
}

/** The use in a component's markup that a node stands for, if it is one of those behind the component's text. */
export function markupUseAt(project: Project, node: ts.Node): UnseenUse | undefined {
  const path = pathOf(node);
  const text = isComponentPath(path) ? project.textOf(path) : undefined;
  if (text === undefined || node.end <= text.length) return undefined;
  return {
    kind: "template",
    path,
    line: lineAt(text, offsetsInTemplate(path, text, node.getText())[0] ?? 0),
  };
}

/** `a.vue:3`, for messages. */
export function whereUsed(project: Project, { path, line }: UnseenUse): string {
  return `${project.shown(path)}:${line}`;
}

export function filesWithTemplates(project: Project): readonly string[] {
  const { sources, store } = project.workspace;
  return project.remember("files with templates", () =>
    [...sources].filter(
      (path) =>
        isComponentPath(path) || /\b(template\s*:\s*["'`]|host\s*:\s*\{)/.test(store.read(path) ?? ""),
    ),
  );
}

interface Subject {
  readonly names: readonly string[];
  /** The name of its file, if it is the default export there. */
  readonly stem: string | undefined;
  /** The files in which the compiler finds it. */
  readonly understood: ReadonlySet<string>;
  readonly isGlobal: boolean;
}

function unseenUseIn(
  project: Project,
  path: string,
  text: string,
  subject: Subject,
): { kind: UnseenUse["kind"]; offset: number } | undefined {
  const { names, stem, understood, isGlobal } = subject;
  if (!project.workspace.sources.has(path)) {
    const offset = firstUse(
      text,
      [...names, ...(stem ? [stem] : [])].flatMap((name) => offsetsOfWord(text, name)),
    );
    const loadsCode = isGlobal || /\b(from|import|require)\s*\(?\s*["']|<script\b/.test(text);
    return offset !== undefined && loadsCode ? { kind: "unknownFile", offset } : undefined;
  }
  const unresolved = understood.has(path) ? [] : unresolvedIn(project, path, names);
  // The compiler sees the use of a static member there, if it sees the class at all.
  const isUnseen = (offset: number, name: string): boolean =>
    !understood.has(path) || text[offset + name.length] !== ".";
  const inTemplate = isComponentPath(path)
    ? names.flatMap((name) => offsetsInTemplate(path, text, name).filter((at) => isUnseen(at, name)))
    : [];
  const inTemplateAt = firstUse(text, inTemplate);
  if (understood.has(path))
    return inTemplateAt === undefined ? undefined : { kind: "template", offset: inTemplateAt };
  const isConstructed = (name: string): boolean =>
    offsetsOfWord(text, name).some((at) => followsNew(text, at));
  if (unresolved.length + inTemplate.length === 0 && !names.some(isConstructed)) return undefined;

  const file =
    project.fileAt(path) ?? parseSource(path, text, { languageVersion: ts.ScriptTarget.Latest }, true);
  const isBoundElsewhere = (name: string): boolean => {
    const binding = bindingsOf(file).find(({ local, imported }) => local.text === name || imported === name);
    if (binding) return !unresolved.includes(binding.from.specifier.text);
    const isDeclared = occurrences(file, name).some(
      ({ parent }) =>
        !ts.isExpression(parent) &&
        !ts.isImportOrExportSpecifier(parent) &&
        !ts.isBindingElement(parent) &&
        nameText(parent) === name,
    );
    return (
      isDeclared || (!isGlobal && !!project.checker.resolveName(name, undefined, ts.SymbolFlags.Value, false))
    );
  };
  const open = names.filter((name) => !isBoundElsewhere(name));
  // `NodeJS.Timeout` is reached through no import.
  const isOfGlobal = (use: ts.Node): boolean =>
    ts.isQualifiedName(use.parent) &&
    use.parent.right === use &&
    !bindingsOf(file).some(({ local }) => use.parent.getText().startsWith(`${local.text}.`));
  const inScript = open
    .flatMap((name) => occurrences(file, name))
    .filter(
      (use) =>
        use.end <= text.length &&
        ts.isIdentifier(use) &&
        !isOfGlobal(use) &&
        (unresolved.length > 0 || (ts.isNewExpression(use.parent) && use.parent.expression === use)),
    )
    .map((use) => use.getStart());
  const byFileName = unresolved
    .filter((specifier) => withoutExtension(basename(specifier)) === stem)
    .map((specifier) => text.indexOf(specifier));
  const offset = firstUse(text, [...inScript, ...byFileName]);
  if (offset !== undefined) return { kind: "unresolved", offset };
  return open.length > 0 && inTemplateAt !== undefined
    ? { kind: "template", offset: inTemplateAt }
    : undefined;
}

/** The specifiers that lead the compiler nowhere, or not to the names. Under `nodenext`, one without `.js` is such. */
function unresolvedIn(project: Project, path: string, names: readonly string[]): string[] {
  const { unresolved, links } = project.workspace.graph.importsOf(path);
  const file = project.fileAt(path);
  const isLost = ({ local, imported }: Binding): boolean =>
    (names.includes(imported) || names.includes(local.text)) &&
    ((symbolAt(project, local)?.flags ?? 0) & ts.SymbolFlags.Alias) !== 0;
  const lost = file && [
    ...specifiersIn(file).filter((specifier) => project.moduleOf(specifier) === undefined),
    ...bindingsOf(file)
      .filter(isLost)
      .map(({ from }) => from.specifier),
  ];
  const linked = links.map(({ specifier }) => specifier);
  return [...unresolved, ...linked.filter((specifier) => lost?.some(({ text }) => text === specifier))];
}

function offsetsInTemplate(path: string, text: string, name: string): number[] {
  const expressions = templateExpressionsOf(path, text);
  return offsetsOfWord(text, name).filter((at) =>
    expressions.some(({ start, end }) => start <= at && at < end),
  );
}

/** A construction, if there is one, as that is what the user has to change. */
function firstUse(text: string, offsets: readonly number[]): number | undefined {
  return offsets.find((at) => followsNew(text, at)) ?? offsets[0];
}

function followsNew(text: string, offset: number): boolean {
  return /\bnew\s+([\w$]+\.)*$/.test(text.slice(Math.max(offset - 80, 0), offset));
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}
