// Recognises keyed factories, generated or written by hand.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import {
  type ClassNode,
  implementationsOf,
  instanceTypeOf,
  isImplementationOf,
  supertypesOf,
  type TypeDeclaration,
} from "../../semantics/hierarchy";
import { qualified, referencesTo, referencesToMember } from "../../semantics/references";
import { declaredName } from "../../semantics/symbols";
import {
  enclosingFunction,
  isAssignment,
  isFunctionNode,
  nameText,
  unwrap,
  walk,
  wrapped,
} from "../../syntax/nodes";
import { constructionsIn, entriesAt, type Entry } from "./entries";

export interface KeyedFactory {
  readonly kind: "keyed";
  /** The function that branches, or the variable or field that holds the table. */
  readonly holder: ts.Node;
  /** `AccountFactory.create` */
  readonly name: string;
  /** False for registrations at the top of a file, whose `name` only describes them. */
  readonly isNamed: boolean;
  readonly entries: readonly [Entry, ...Entry[]];
  /** What all its products are, nearest first. */
  readonly types: readonly TypeDeclaration[];
  /** All that it constructs, also for unknown keys. */
  readonly known: ReadonlySet<ClassNode>;
}

export function keyedFactoriesIn(project: Project, file: ts.SourceFile): readonly KeyedFactory[] {
  return project.rememberFor("keyed factories", file, () => {
    const groups = new Map<ts.Node, [Entry, ...Entry[]]>();
    walk(file, (node) => {
      for (const entry of entriesAt(project, node)) {
        const holder = holderOf(project, entry);
        const known = holder && groups.get(holder);
        if (holder && !known) groups.set(holder, [entry]);
        else if (known && known[0].subject?.getText() === entry.subject?.getText()) known.push(entry);
      }
    });
    return [...groups].flatMap(([holder, entries]): KeyedFactory | [] => {
      const others = entries[0].subject
        ? constructionsIn(project, [holder], false).map(({ product }) => product)
        : [];
      const [first = [], ...rest] = entries.map(({ product }) => [
        product,
        ...supertypesOf(project, product),
      ]);
      const common = first.filter(
        (type) => project.isEditable(type) && rest.every((supertypes) => supertypes.includes(type)),
      );
      const declared = resultDeclarationOf(project, holder);
      const known = new Set([...entries.map(({ product }) => product), ...others]);
      const types =
        declared && !(known.size === 1 && known.has(declared as ClassNode))
          ? [declared]
          : common.filter((type) => known.size > 1 || !known.has(type as ClassNode));
      const isChoice = known.size > 1 || !ts.isIfStatement(entries[0].node);
      return types.length > 0 && isChoice
        ? {
            kind: "keyed",
            holder,
            name: nameOfHolder(holder),
            isNamed: !ts.isSourceFile(holder),
            entries,
            types,
            known,
          }
        : [];
    });
  });
}

function holderOf(project: Project, { node, construction, subject }: Entry): ts.Node | undefined {
  if (subject) {
    const owner = enclosingFunction(node);
    return owner && isResultOf(owner, construction) ? owner : undefined;
  }
  if (ts.isExpressionStatement(node)) return enclosingFunction(node) ?? node.parent;
  let table = wrapped(node.parent);
  if (
    ts.isNewExpression(table.parent) ||
    (ts.isCallExpression(table.parent) && table.parent.expression.getText() === "Object.freeze")
  )
    table = wrapped(table.parent);
  const holder = table.parent;
  if (ts.isElementAccessExpression(holder) && holder.expression === table) return enclosingFunction(holder);
  if (!ts.isVariableDeclaration(holder) && !ts.isPropertyDeclaration(holder)) return undefined;
  const uses = ts.isVariableDeclaration(holder)
    ? referencesTo(project, holder)
    : referencesToMember(project, holder);
  const isLookedUp = uses
    .map((use) => wrapped(qualified(use)).parent)
    .some(
      (user) =>
        (ts.isElementAccessExpression(user) && !ts.isStringLiteralLike(user.argumentExpression)) ||
        nameText(user) === "get",
    );
  return isLookedUp ? holder : undefined;
}

/** Whether the function returns the instance, at once or through a variable. */
function isResultOf(owner: ts.FunctionLikeDeclaration, construction: ts.Expression): boolean {
  let value = wrapped(construction);
  const passesOn = ({ parent }: ts.Node): boolean =>
    ts.isConditionalExpression(parent) ||
    (isAssignment(parent) && !ts.isExpressionStatement(parent.parent)) ||
    (ts.isArrowFunction(parent) && parent !== owner) ||
    (ts.isCallExpression(parent) && ts.isArrowFunction(value));
  while (passesOn(value)) value = wrapped(value.parent);
  const { parent } = value;
  if (ts.isReturnStatement(parent) || parent === owner) return true;
  const variable = ts.isBinaryExpression(parent)
    ? parent.left.getText()
    : ts.isVariableDeclaration(parent)
      ? nameText(parent)
      : undefined;
  let isReturned = false;
  walk(
    owner,
    (node) =>
      void (isReturned ||=
        ts.isReturnStatement(node) && !!node.expression && unwrap(node.expression).getText() === variable),
  );
  return isReturned;
}

function resultDeclarationOf(project: Project, holder: ts.Node): TypeDeclaration | undefined {
  const written = isFunctionNode(holder) ? holder.type : undefined;
  const type =
    written &&
    project.checker.getAwaitedType(project.checker.getTypeFromTypeNode(written))?.getNonNullableType();
  const declaration = type?.symbol?.declarations?.find(
    (other) => ts.isInterfaceDeclaration(other) || ts.isClassDeclaration(other),
  );
  return declaration && project.isEditable(declaration) ? declaration : undefined;
}

function nameOfHolder(holder: ts.Node): string {
  if (ts.isSourceFile(holder)) return "the registrations";
  const name = ts.isConstructorDeclaration(holder) ? "constructor" : declaredName(holder);
  return ts.isClassLike(holder.parent) ? `${declaredName(holder.parent)}.${name}` : name;
}

/** The keyed factories whose products are of a type that the class has, whether they know it or not. */
export function keyedFactoriesFor(project: Project, node: ClassNode): KeyedFactory[] {
  const supertypes = supertypesOf(project, node).filter((type) => project.isEditable(type));
  const siblings = supertypes.flatMap((type) => implementationsOf(project, type));
  const method = instanceTypeOf(project, node)
    .getProperties()
    .find(({ flags }) => flags & ts.SymbolFlags.Method);
  // Without `implements`, the other classes can only be found by a member that they share.
  const alike =
    supertypes.length === 0 && method
      ? project
          .filesMentioning(method.name)
          .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
      : [];
  const files = new Set(
    [...siblings, ...alike]
      .flatMap((sibling) => referencesTo(project, sibling))
      .map((name) => name.getSourceFile()),
  );
  return [...files]
    .filter((file) => project.isEditable(file))
    .flatMap((file) => keyedFactoriesIn(project, file))
    .filter(({ types }) =>
      types.some((type) =>
        supertypes.length > 0 ? supertypes.includes(type) : isImplementationOf(project, node, type),
      ),
    );
}
