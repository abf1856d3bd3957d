// The members that common steps use through `this`, which the base class then has to know.
import { ts } from "ts-morph";
import { Fingerprinter, identityOfName } from "../../engine/patterns/choices/fingerprint";
import type { Project } from "../../engine/project/project";
import { hiddenMemberUses } from "../../engine/semantics/access";
import { type ClassNode, instanceTypeOf } from "../../engine/semantics/hierarchy";
import { declarationAt } from "../../engine/semantics/symbols";
import { isErased, isScopeLookup } from "../../engine/syntax/identifiers";
import { hasDecorators, isInJavaScript, isStatic, thisOwnerOf } from "../../engine/syntax/nodes";
import { partsOf, variableAt } from "./alignment";
import { areSameTypes, evenedOut } from "./shared-types";
import { isMethod, type Method, obstacleOf } from "./siblings";

/** A member that each of the classes declares for itself. */
export interface SharedMember {
  readonly name: string;
  /** One for each class. */
  readonly declarations: readonly ts.Declaration[];
  readonly type: ts.Type;
  readonly isMethod: boolean;
  /** Whether it is a method that is the same everywhere, and so moves up whole. */
  readonly isPulledUp: boolean;
}

export class SharedMembers {
  private readonly known = new Map<string, SharedMember | "inherited" | "unshared">();

  constructor(
    private readonly project: Project,
    private readonly methods: readonly Method[],
  ) {}

  /** Whether code with these nodes, from the first class, would compile in a base class. */
  allows(nodes: readonly ts.Node[]): boolean {
    return nodes.every((node) => {
      const { parent } = node;
      const isInstance =
        node.kind === ts.SyntaxKind.ThisKeyword && thisOwnerOf(node)?.parent === this.methods[0]?.parent;
      if (isInstance && !ts.isThisTypeNode(node.parent)) {
        if (ts.isPropertyAccessExpression(parent)) return this.lookUp(parent.name.text) !== "unshared";
        return (
          ts.isReturnStatement(parent) || isInJavaScript(node) || this.isEnoughOfABase(node as ts.Expression)
        );
      }
      if (ts.isPrivateIdentifier(node)) return false;
      const isOnOther =
        ts.isPropertyAccessExpression(parent) &&
        parent.name === node &&
        !/^(this|super)$/.test(parent.expression.getText());
      if (isOnOther)
        return !hiddenMemberUses(this.project, [node]).some(({ member }) => this.isInSibling(member));
      const named = isScopeLookup(node) && !isErased(node) ? declarationAt(this.project, node) : undefined;
      return !named || !this.methods.some((method) => method.parent === named);
    });
  }

  /** What the nodes use, and what the methods among that use in their turn. */
  usedBy(nodes: readonly ts.Node[]): SharedMember[] {
    const names = new Set(this.namesIn(nodes));
    const used: SharedMember[] = [];
    for (const name of names) {
      const member = this.lookUp(name);
      if (typeof member === "string") continue;
      used.push(member);
      const [first] = member.declarations;
      if (member.isPulledUp && first) this.namesIn(partsOf(first)).forEach((used) => names.add(used));
    }
    return used;
  }

  private namesIn(nodes: readonly ts.Node[]): string[] {
    return nodes.flatMap(({ kind, parent }) =>
      kind === ts.SyntaxKind.ThisKeyword &&
      ts.isPropertyAccessExpression(parent) &&
      thisOwnerOf(parent)?.parent === this.methods[0]?.parent
        ? parent.name.text
        : [],
    );
  }

  private isInSibling(member: ts.Node): boolean {
    return this.methods.some(({ parent }) => parent === ts.findAncestor(member, ts.isClassLike));
  }

  private baseTypeOf(host: ClassNode): ts.Type | undefined {
    return instanceTypeOf(this.project, host).getBaseTypes()?.[0];
  }

  private isEnoughOfABase(self: ts.Expression): boolean {
    const { checker } = this.project;
    const expected = checker.getContextualType(self);
    const base = this.methods[0] && this.baseTypeOf(this.methods[0].parent);
    const takesAnything = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive;
    return (
      !!expected &&
      ((expected.flags & takesAnything) !== 0 || (!!base && checker.isTypeAssignableTo(base, expected)))
    );
  }

  private lookUp(name: string): SharedMember | "inherited" | "unshared" {
    const known = this.known.get(name);
    if (known) return known;
    const member = this.describe(name);
    this.known.set(name, member);
    if (typeof member === "string" || !this.isSameMethod(member.declarations)) return member;
    this.known.set(name, { ...member, isPulledUp: true });
    return { ...member, isPulledUp: true };
  }

  private describe(name: string): SharedMember | "inherited" | "unshared" {
    const { project, methods } = this;
    if (name.startsWith("#")) return "unshared";
    if (name in Object.prototype || methods[0]?.name.getText() === name) return "inherited";
    const symbols = methods.flatMap(({ parent }) => instanceTypeOf(project, parent).getProperty(name) ?? []);
    const declarations = symbols.flatMap(({ valueDeclaration }) => valueDeclaration ?? []);
    if (declarations.length < methods.length) return methods.some(isInJavaScript) ? "inherited" : "unshared";
    if (!declarations.some((declaration) => this.isInSibling(declaration))) return "inherited";
    const types = evenedOut(
      project,
      symbols.map((symbol) => project.checker.getTypeOfSymbol(symbol)),
    );
    const inherited = methods[0] && this.baseTypeOf(methods[0].parent)?.getProperty(name);
    const isSame = methods.some(isInJavaScript) || areSameTypes(project, types);
    if (inherited) return isSame ? "inherited" : "unshared";
    const isOneKind = new Set(declarations.map(ts.isMethodDeclaration)).size === 1;
    return types[0] && isSame && isOneKind
      ? {
          name,
          declarations,
          type: types[0],
          isMethod: declarations.some(ts.isMethodDeclaration),
          isPulledUp: false,
        }
      : "unshared";
  }

  private isSameMethod(declarations: readonly ts.Node[]): boolean {
    const copies = declarations.filter(isMethod);
    const [first] = copies;
    if (
      !first ||
      copies.length < declarations.length ||
      copies.some((copy) => obstacleOf(copy) ?? (hasDecorators(copy) || isStatic(copy)))
    )
      return false;

    const spelling = (method: Method): string =>
      new Fingerprinter([method], (node) =>
        variableAt(this.project, node) ? undefined : identityOfName(this.project, node),
      ).of([method]);
    const nodes = partsOf(first);
    return (
      copies.every((copy) => spelling(copy) === spelling(first)) &&
      !nodes.some(({ kind }) => kind === ts.SyntaxKind.SuperKeyword) &&
      this.allows(nodes)
    );
  }
}
