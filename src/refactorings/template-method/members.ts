// The members that common steps use through `this`, which the base class then has to know.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { type ClassNode, instanceTypeOf } from "../../engine/semantics/hierarchy";
import { declarationAt, symbolAt } from "../../engine/semantics/symbols";
import { isErased, isScopeLookup } from "../../engine/syntax/identifiers";
import { hasDecorators, isInJavaScript, isStatic, thisOwnerOf } from "../../engine/syntax/nodes";
import { areSameTypes, evenedOut } from "./shared-types";
import { isMethod, type Method, obstacleOf } from "./siblings";
import { Aligner, tokensOf, variableAt } from "./steps";

/** A member that each of the classes declares for itself. */
export interface SharedMember {
  readonly name: string;
  /** One for each class. */
  readonly declarations: readonly ts.Declaration[];
  readonly type: ts.Type;
  /** Whether it is a method that is the same everywhere, and so moves up whole. */
  readonly isPulledUp: boolean;
}

export class SharedMembers {
  private readonly known = new Map<string, SharedMember | "inherited" | "unshared">();

  constructor(
    private readonly project: Project,
    private readonly methods: readonly Method[],
  ) {}

  /** Whether code with these tokens, from the first class, would compile in a base class. */
  allows(tokens: readonly ts.Node[]): boolean {
    return tokens.every((token) => {
      const { parent } = token;
      const isOwnThis =
        token.kind === ts.SyntaxKind.ThisKeyword && thisOwnerOf(token)?.parent === this.methods[0]?.parent;
      if (isOwnThis && !ts.isThisTypeNode(token.parent)) {
        if (ts.isPropertyAccessExpression(parent)) return this.lookUp(parent.name.text) !== "unshared";
        return (
          ts.isReturnStatement(parent) ||
          isInJavaScript(token) ||
          this.isEnoughOfABase(token as ts.Expression)
        );
      }
      if (ts.isPrivateIdentifier(token)) return false;
      if (
        ts.isPropertyAccessExpression(parent) &&
        parent.name === token &&
        !/^(this|super)$/.test(parent.expression.getText())
      ) {
        const member = symbolAt(this.project, parent)?.valueDeclaration;
        return !member || accessibilityOf(member) === "public" || !this.isInSibling(member);
      }
      const named = isScopeLookup(token) && !isErased(token) ? declarationAt(this.project, token) : undefined;
      return !named || !this.methods.some((method) => method.parent === named);
    });
  }

  /** What the tokens use, and what the methods among that use in their turn. */
  usedBy(tokens: readonly ts.Node[]): SharedMember[] {
    const names = new Set(this.namesIn(tokens));
    const used: SharedMember[] = [];
    for (const name of names) {
      const member = this.lookUp(name);
      if (typeof member === "string") continue;
      used.push(member);
      const [first] = member.declarations;
      if (member.isPulledUp && first) this.namesIn(tokensOf(first, true)).forEach((used) => names.add(used));
    }
    return used;
  }

  private namesIn(tokens: readonly ts.Node[]): string[] {
    return tokens.flatMap(({ kind, parent }) =>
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
      ? { name, declarations, type: types[0], isPulledUp: false }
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
    const aligner = new Aligner(this.project, new Set());
    const spelling = (method: Method): string =>
      aligner.shapeOf(method, true) +
      tokensOf(method, true)
        .filter((token) => variableAt(this.project, token))
        .map((token) => token.getText())
        .join();
    const tokens = tokensOf(first, true);
    return (
      copies.every((copy) => spelling(copy) === spelling(first)) &&
      !tokens.some(({ kind }) => kind === ts.SyntaxKind.SuperKeyword) &&
      this.allows(tokens)
    );
  }
}
