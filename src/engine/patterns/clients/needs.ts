import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { collectionUseAt } from "../../semantics/collections";
import { keyOf } from "../../semantics/members";
import { receiverOf } from "../../semantics/receivers";
import { declarationAt } from "../../semantics/symbols";
import { templateUseOf, whereUsed } from "../../semantics/unseen-uses";
import { isOnlyTested, passesThrough, readsOf } from "../../semantics/value-flow";
import { isWritten, someDescendant } from "../../syntax/nodes";
import type { Holder } from "./holders";

/** What the code does with the values in one holder. */
export class Needs {
  readonly members = new Set<string>();
  /** The places that name those members. */
  readonly touches = new Set<ts.Node>();
  readonly handsTo = new Set<Holder>();
  /** Why nothing but the declared type will do, as a sentence. */
  obstacle?: string;
  private readonly followed = new Set<ts.Node>();

  constructor(
    private readonly project: Project,
    private readonly holder: Holder,
    private readonly holders: ReadonlyMap<ts.Node, Holder>,
  ) {
    this.followName(holder.declaration, holder.isCollection);
  }

  private followName(declaration: ts.NamedDeclaration, isCollection: boolean): void {
    const { name } = declaration;
    if (!name || this.followed.has(declaration)) return;
    this.followed.add(declaration);
    const inTemplate = templateUseOf(this.project, declaration);
    if (inTemplate) this.obstacle ??= `A template uses it (${whereUsed(this.project, inTemplate)}).`;
    if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))
      return this.followPattern(name, isCollection);
    for (const read of readsOf(this.project, declaration)) {
      if (ts.isBindingElement(read)) this.followName(read, isCollection);
      else this.follow(read, isCollection);
    }
  }

  private followPattern(pattern: ts.BindingPattern, isCollection: boolean): void {
    for (const element of [...pattern.elements].filter(ts.isBindingElement)) {
      const key = element.propertyName ?? element.name;
      if (isCollection && ts.isArrayBindingPattern(pattern))
        this.followName(element, !!element.dotDotDotToken);
      else if (isCollection || ts.isArrayBindingPattern(pattern) || element.dotDotDotToken)
        this.block(element, "It is taken apart as a whole");
      else if (ts.isIdentifier(key) || ts.isStringLiteral(key)) this.use(key.text, key);
      else this.block(element, "A computed key is read from it");
    }
  }

  private follow(node: ts.Node, isCollection: boolean): void {
    const { parent } = node;
    if (isWritten(node)) return;
    if (passesThrough(node)) return this.follow(parent, isCollection);
    if (isOnlyTested(node)) return;
    const collectionUse = isCollection ? collectionUseAt(node) : undefined;
    if (collectionUse) {
      for (const element of collectionUse.elements) this.follow(element, false);
      for (const collection of collectionUse.collections) this.follow(collection, true);
      for (const receiver of collectionUse.receivers) this.handTo(receiver, node, false);
    } else if (
      (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) &&
      parent.expression === node
    ) {
      if (isCollection) this.block(parent, "Its elements cannot be followed");
      else this.followAccess(parent);
    } else if ((ts.isForOfStatement(parent) || ts.isSpreadElement(parent)) && !isCollection) {
      this.use(
        ts.isForOfStatement(parent) && parent.awaitModifier ? "[Symbol.asyncIterator]" : "[Symbol.iterator]",
        node,
      );
    } else this.handTo(receiverOf(this.project, node), node, isCollection);
  }

  private followAccess(access: ts.PropertyAccessExpression | ts.ElementAccessExpression): void {
    const { checker } = this.project;
    const name = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
    const isPlain = ts.isPropertyAccessExpression(access) || ts.isStringLiteralLike(name);
    const owner = checker.getTypeAtLocation(access.expression).getNonNullableType();
    const symbol = isPlain
      ? checker.getSymbolAtLocation(name)
      : owner.getProperties().find((getProperty) => keyOf(getProperty) === `[${name.getText()}]`);
    if (!symbol) return this.block(access, "A computed key is read from it");
    if (symbol.name in Object.prototype && !owner.getProperty(symbol.name)) return;
    this.use(keyOf(symbol), name);
    // A member that gives `this` gives the narrower type too.
    const result =
      ts.isCallExpression(access.parent) && access.parent.expression === access ? access.parent : access;
    const written = (declarationAt(this.project, name) as ts.MethodDeclaration | undefined)?.type;
    if (written && !someDescendant(written, ts.isThisTypeNode)) return;
    const value = ts.isAwaitExpression(result.parent) ? result.parent : result;
    if (checker.getTypeAtLocation(value).getNonNullableType() === owner) this.follow(value, false);
    else if (written) this.block(access, `The type of \`${symbol.name}\` depends on \`this\``);
  }

  private handTo(destination: ts.NamedDeclaration | undefined, value: ts.Node, isCollection: boolean): void {
    const holder = destination && this.holders.get(destination);
    if (holder) return void (holder !== this.holder && this.handsTo.add(holder));
    const isInferred = destination && !(destination as ts.VariableDeclaration).type;
    const takesItsType =
      isInferred && (!ts.isParameter(destination) || !ts.isCallOrNewExpression(value.parent));
    if (takesItsType) return this.followName(destination, isCollection);

    const { checker } = this.project;
    const isHandedOn =
      ts.isExpression(value) &&
      !ts.isAssertionExpression(value.parent) &&
      !ts.isSpreadAssignment(value.parent);
    const expected = isHandedOn ? checker.getContextualType(value) : undefined;
    if (expected && expected.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return;
    const wanted = expected?.getNonNullableType();
    if (!wanted) return this.block(value, "It is used as a whole");
    const actual = checker.getTypeAtLocation(value).getNonNullableType();
    const isJustMembers =
      !isCollection &&
      wanted.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive) &&
      wanted !== actual &&
      checker.getIndexInfosOfType(wanted).length + wanted.getCallSignatures().length === 0;
    if (!isJustMembers) return this.block(value, `It is passed on as \`${checker.typeToString(wanted)}\``);
    for (const member of wanted
      .getProperties()
      .filter(({ name }) => actual.getProperty(name) ?? name.startsWith("__"))) {
      this.use(keyOf(member), value);
    }
  }

  private use(key: string, at: ts.Node): void {
    this.members.add(key);
    this.touches.add(at);
  }

  private block(at: ts.Node, reason: string): void {
    this.obstacle ??= `${reason} (${this.project.where(at)}).`;
  }
}
