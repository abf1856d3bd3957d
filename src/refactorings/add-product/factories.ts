// Recognises keyed factories, generated or written by hand.
import { ts } from "ts-morph";
import {
  type ClassNode,
  isConcrete,
  supertypesOf,
  typeDeclarationAt,
  type TypeDeclaration,
} from "../../engine/analysis/hierarchy";
import { qualified, referencesTo, referencesToMember } from "../../engine/analysis/references";
import { declaredName } from "../../engine/analysis/symbols";
import { labelsOf } from "../../engine/choices/forks";
import type { Project } from "../../engine/project";
import {
  enclosingFunction,
  isFunctionNode,
  nameText,
  unwrap,
  walk,
  wrapped,
} from "../../engine/syntax/nodes";

/** One key with its class. */
export interface Entry {
  /** A case, an if, a ternary, a property, a `[key, value]` pair, or a statement that registers it. */
  readonly node: ts.Node;
  /** A literal, the member of an enum, or a property's name. */
  readonly key: ts.Node;
  readonly keyValue: string | number;
  readonly product: ClassNode;
  /** The `new`, the `Reflect.construct`, or the bare class. */
  readonly construction: ts.Expression;
  /** What the key is compared with. Absent in a table. */
  readonly subject?: ts.Expression;
}

export interface KeyedFactory {
  /** The function that branches, or the variable or field that holds the table. */
  readonly holder: ts.Node;
  /** `AccountFactory.create` */
  readonly name: string;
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
      const [key, value, subject] = partsOf(node) ?? [];
      const keyValue = key && valueOfKey(project, key);
      const [found] = value && keyValue !== undefined ? constructionsIn(project, value, !subject) : [];
      const holder = found && holderOf(project, node, found.construction, subject);
      if (!key || keyValue === undefined || !found || !holder) return;
      const entry = { node, key, keyValue, subject, ...found };
      const known = groups.get(holder);
      if (!known) groups.set(holder, [entry]);
      else if (known[0].subject?.getText() === subject?.getText()) known.push(entry);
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
        (type) => project.isEditable(type) && rest.every((own) => own.includes(type)),
      );
      const declared = resultDeclarationOf(project, holder);
      const known = new Set([...entries.map(({ product }) => product), ...others]);
      const types =
        declared && !(known.size === 1 && known.has(declared as ClassNode))
          ? [declared]
          : common.filter((type) => known.size > 1 || !known.has(type as ClassNode));
      const isChoice = known.size > 1 || !ts.isIfStatement(entries[0].node);
      return types.length > 0 && isChoice
        ? { holder, name: nameOfHolder(holder), entries, types, known }
        : [];
    });
  });
}

export function valueOfKey({ checker }: Project, key: ts.Node): string | number | undefined {
  if (ts.isStringLiteralLike(key)) return key.text;
  if (ts.isNumericLiteral(key)) return Number(key.text);
  if (ts.isIdentifier(key) && (key.parent as ts.NamedDeclaration).name === key) return key.text;
  if (!ts.isPropertyAccessExpression(key)) return undefined;
  const type = checker.getTypeAtLocation(key);
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  const declaration = checker.getSymbolAtLocation(key)?.valueDeclaration;
  const value = declaration && ts.isPropertyAssignment(declaration) ? declaration.initializer : undefined;
  return value && ts.isStringLiteralLike(value) ? value.text : undefined;
}

/** The key, the code that it leads to, and the subject that it is compared with. */
function partsOf(node: ts.Node): [ts.Node, readonly ts.Node[], ts.Expression?] | undefined {
  if (ts.isCaseClause(node)) {
    const { clauses, parent } = node.parent;
    const body = clauses.slice(clauses.indexOf(node)).find(({ statements }) => statements.length > 0);
    return body && [node.expression, body.statements, parent.expression];
  }
  if (ts.isIfStatement(node) || ts.isConditionalExpression(node)) {
    const [test, body] = ts.isIfStatement(node)
      ? [node.expression, node.thenStatement]
      : [node.condition, node.whenTrue];
    const [label] = labelsOf(test);
    if (label?.subject) return [label.value, [body], label.subject];
    const loose =
      label && ts.isBinaryExpression(label.value) && label.value.operatorToken.getText() === "=="
        ? label.value
        : undefined;
    return loose && [loose.right, [body], loose.left];
  }
  if (
    (ts.isPropertyAssignment(node) || ts.isMethodDeclaration(node)) &&
    ts.isObjectLiteralExpression(node.parent)
  ) {
    const key = ts.isComputedPropertyName(node.name) ? node.name.expression : node.name;
    return [key, [ts.isPropertyAssignment(node) ? node.initializer : node]];
  }
  const call =
    ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) ? node.expression : undefined;
  const pair =
    ts.isArrayLiteralExpression(node) && ts.isArrayLiteralExpression(node.parent) ? node.elements : undefined;
  const [key, value, more] =
    pair ?? (call && /(^|\.)(set|add|register\w*)$/.test(call.expression.getText()) ? call.arguments : []);
  return key && value && !more ? [key, [value]] : undefined;
}

/** The outermost constructions of the project's classes in the code, the last first. */
function constructionsIn(
  project: Project,
  code: readonly ts.Node[],
  takesBareClass: boolean,
): Pick<Entry, "product" | "construction">[] {
  const found: Pick<Entry, "product" | "construction">[] = [];
  for (const part of code) {
    walk(part, (node) => {
      const isReflective = ts.isCallExpression(node) && node.expression.getText() === "Reflect.construct";
      const isBare =
        takesBareClass && node === part && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node));
      const name = ts.isNewExpression(node)
        ? node.expression
        : isReflective
          ? node.arguments[0]
          : isBare
            ? node
            : undefined;
      const product = name && typeDeclarationAt(project, name);
      if (product && isConcrete(product) && project.isEditable(product))
        found.unshift({ product, construction: node as ts.Expression });
      return !name && !ts.isThrowStatement(node) && !(takesBareClass && ts.isObjectLiteralExpression(node));
    });
  }
  return found;
}

function holderOf(
  project: Project,
  node: ts.Node,
  construction: ts.Expression,
  subject?: ts.Expression,
): ts.Node | undefined {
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
    (own) => ts.isInterfaceDeclaration(own) || ts.isClassDeclaration(own),
  );
  return declaration && project.isEditable(declaration) ? declaration : undefined;
}

function nameOfHolder(holder: ts.Node): string {
  if (ts.isSourceFile(holder)) return "the registrations";
  const own = ts.isConstructorDeclaration(holder) ? "constructor" : declaredName(holder);
  return ts.isClassLike(holder.parent) ? `${declaredName(holder.parent)}.${own}` : own;
}
