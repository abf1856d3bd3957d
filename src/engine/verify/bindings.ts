// Checks that every name, and every `this`, in kept or moved code means what it meant.
import { ts } from "ts-morph";
import type { FileChange, TextEdit } from "../api";
import { memoized } from "../memoized";
import type { Project } from "../project/project";
import { callsOf } from "../semantics/callees";
import { isLocalDeclaration } from "../semantics/captures";
import { lineageOf, subclassesOf } from "../semantics/hierarchy";
import { declaredName, symbolAt } from "../semantics/symbols";
import { rangesAfter } from "../syntax/changes";
import { type Copy, offsetBefore, shiftOffset, type Span, spanOf, walkSpan } from "../syntax/code";
import { isErased, isScopeLookup, occurrences } from "../syntax/identifiers";
import { isStatic, isThis, nodeAt, pathOf, thisOwnerOf } from "../syntax/nodes";
import { onlyRespellsSites } from "../syntax/respelling";

/** A name that now means something else. */
export interface Capture {
  /** In the new text. */
  readonly use: ts.Node;
  /** In the old text. */
  readonly original: ts.Node;
  /** What it now means, in the new text. */
  readonly declaration?: ts.Node;
}

export function capturedNames(
  before: Project,
  after: Project,
  changes: readonly FileChange[],
  copies: readonly Copy[],
): Capture[] {
  const rewritten = changes.filter(
    (change) => change.before === undefined || !onlyRespellsSites(change.before, change.edits),
  );
  const check = new BindingCheck(before, after, changes, copies);
  return rewritten.flatMap((change) => check.capturesIn(change));
}

class BindingCheck {
  private readonly edits: ReadonlyMap<string, readonly TextEdit[]>;
  /** The names in code that was copied, by the text around them. New text is traced to its source by that. */
  private readonly sources = new Map<string, ts.Node[]>();

  constructor(
    private readonly before: Project,
    private readonly after: Project,
    changes: readonly FileChange[],
    copies: readonly Copy[],
  ) {
    this.edits = new Map(changes.map(({ path, edits }) => [path, edits]));
    const isUnedited = (name: ts.Node, { edits }: Copy): boolean =>
      !edits.some(({ start, end }) => start < name.end && name.getStart() < end);
    const names = new Set(
      copies
        .filter(({ file }) => before.fileAt(file.fileName) === file)
        .flatMap((copy) => namesIn(copy).filter((name) => isUse(name) && isUnedited(name, copy))),
    );
    for (const name of names) {
      for (const context of contextsOf(name))
        this.sources.set(context, [...(this.sources.get(context) ?? []), name]);
    }
  }

  capturesIn({ path, edits }: FileChange): Capture[] {
    const [old, file] = [this.before.fileAt(path), this.after.fileAt(path)];
    if (!file) return [];
    const added = old
      ? rangesAfter(edits).flatMap((range) => namesIn({ file, ...range }))
      : namesIn(spanOf(file));
    const removed = old ? edits.flatMap(({ start, end }) => namesIn({ file: old, start, end })) : [];
    // Kept code can change its meaning only where a declaration of the name, or a function, comes or goes.
    const declared = new Set([...added, ...removed].filter(isDeclaring).map((name) => name.getText()));
    const kept = [...declared].flatMap((name) => occurrences(file, name)).filter(isUse);
    const keptThis = edits.some(({ text }) => /\bfunction\b/.test(text))
      ? namesIn(spanOf(file)).filter(isThis)
      : [];
    return [...new Set([...added.filter(isUse), ...kept, ...keptThis])].flatMap((use) => {
      const original = this.originalOf(use);
      const candidates = original ? [original] : this.sourcesOf(use, removed);
      const [first] = candidates;
      const isSound = !first || candidates.some((candidate) => this.agrees(candidate, use, !original));
      return isSound ? [] : { use, original: first, declaration: declarationOf(this.after, use) };
    });
  }

  /** The names that a moved one may have come from: those that stood in the most of the same text. */
  private sourcesOf(use: ts.Node, removed: readonly ts.Node[]): readonly ts.Node[] {
    const [alone = "", ...wider] = contextsOf(use);
    const namesakes = this.sources.get(alone) ?? [];
    const alike = wider.map((context) => this.sources.get(context)).findLast(Boolean);
    const declaration = declarationOf(this.after, use);
    const local = declaration && isLocal(declaration) ? this.originalOf(declaration) : undefined;
    const isReplacement = (name: ts.Node): boolean =>
      name.getText() === use.getText() && declarationOf(this.before, name) === local;
    // A name alone may as well be generated, unless it has come to mean a local that the replaced code did not use.
    return alike ?? (local && !removed.some(isReplacement) ? namesakes : []);
  }

  private agrees(original: ts.Node, use: ts.Node, isMoved: boolean): boolean {
    if (isThis(use)) return this.isSameReceiver(original, use);
    const [was, is] = [declarationOf(this.before, original), declarationOf(this.after, use)];
    if (!was || !is) return !is || !isLocal(is);

    const kept = this.originalOf(is);
    if (kept)
      return (
        kept === was || (symbolAt(this.before, original)?.declarations ?? []).some((node) => node === kept)
      );
    // A new declaration stands for one that has moved, or for a local that moved code is now given.
    if (isLocal(was) ? this.isRemoved(was) || (isMoved && isLocal(is)) : this.isRemoved(was) && !isLocal(is))
      return true;
    return isMoved && ts.isParameter(is) && this.isPassedAs(original, is);
  }

  private isPassedAs(original: ts.Node, parameter: ts.ParameterDeclaration): boolean {
    const index = parameter.parent.parameters.indexOf(parameter);
    const passed = callsOf(this.after, parameter.parent).map((call) => call.arguments?.[index]);
    const means = (argument: ts.Node | undefined): boolean => {
      const declaration = argument && declarationOf(this.after, argument);
      return !!declaration && this.originalOf(declaration) === declarationOf(this.before, original);
    };
    return passed.some(means);
  }

  private isSameReceiver(original: ts.Node, use: ts.Node): boolean {
    const [was, is] = [thisOwnerOf(original), thisOwnerOf(use)];
    const member =
      ts.isPropertyAccessExpression(original.parent) && declarationOf(this.before, original.parent);
    if (member && this.isRemoved(member)) return true;
    if (!was || !is) return was === is;
    if (!ts.isClassLike(was.parent) || !ts.isClassLike(is.parent))
      return this.isRemoved(was) || this.originalOf(is) === was;
    const family = [is.parent, ...subclassesOf(this.after, is.parent), ...lineageOf(this.after, is.parent)];
    return (
      isStatic(was) === isStatic(is) && family.some((node) => declaredName(node) === declaredName(was.parent))
    );
  }

  /** The node of the old text that one of the new text is, if its name has stayed in place. */
  private originalOf(node: ts.Node): ts.Node | undefined {
    const path = pathOf(node);
    const edits = this.edits.get(path);
    const old = this.before.fileAt(path);
    if (!edits || !old) return edits ? undefined : (this.twinOf(node, old) ?? node);
    const start = anchorOf(node).getStart();
    const offset = offsetBefore(start, edits);
    const isReplaced = edits.some((edit) => edit.start <= offset && offset < edit.end);
    return isReplaced || shiftOffset(offset, edits) !== start ? undefined : this.twinOf(node, old, offset);
  }

  private twinOf(
    node: ts.Node,
    old: ts.SourceFile | undefined,
    offset = anchorOf(node).getStart(),
  ): ts.Node | undefined {
    if (!old || old === node.getSourceFile()) return undefined;
    return ts.findAncestor(
      nodeAt(old, offset),
      (above) => above.kind === node.kind && anchorOf(above).getStart() === offset,
    );
  }

  private isRemoved(node: ts.Node): boolean {
    const start = anchorOf(node).getStart();
    return this.edits.get(pathOf(node))?.some((edit) => edit.start <= start && start < edit.end) ?? false;
  }
}

function declarationOf(project: Project, name: ts.Node): ts.Node | undefined {
  const symbol = isThis(name) ? undefined : symbolAt(project, name);
  const declaration = symbol?.valueDeclaration ?? symbol?.declarations?.[0];
  // An import that leads nowhere says nothing about what the name means.
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? undefined : declaration;
}

function isLocal(declaration: ts.Node): boolean {
  return !declaration.getSourceFile().isDeclarationFile && isLocalDeclaration(declaration);
}

function anchorOf(node: ts.Node): ts.Node {
  return (node as ts.NamedDeclaration).name ?? node;
}

function isUse(name: ts.Node): boolean {
  return isThis(name) || (isScopeLookup(name) && !isErased(name));
}

function isDeclaring(name: ts.Node): boolean {
  return anchorOf(name.parent) === name && !ts.isExpression(name.parent) && !isUse(name);
}

function namesIn(span: Span): ts.Node[] {
  const names: ts.Node[] = [];
  walkSpan(span, (node) => {
    if ((ts.isIdentifier(node) || isThis(node)) && span.start <= node.getStart() && node.end <= span.end)
      names.push(node);
  });
  return names;
}

const bareTextOf = memoized((node: ts.Node): string => node.getText().replace(/[\s;,"']/g, ""));

/** A name, and then each larger part of its statement, without what formatting changes. */
function contextsOf(name: ts.Node): string[] {
  const contexts = [name.getText()];
  // Generated code has its own `this.a` too often for that to show where it came from.
  for (
    let node = isThis(name) ? name.parent : name;
    node.parent && !ts.isStatement(node) && !ts.isClassElement(node);
  ) {
    node = node.parent;
    if (bareTextOf(node) !== contexts[0]) contexts.push(`${contexts[0]} ${bareTextOf(node)}`);
  }
  return contexts;
}
