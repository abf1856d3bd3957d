import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { referencesTo } from "../../engine/semantics/references";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import { freeName } from "../../engine/syntax/names";
import { contains, isInJavaScript, isWithin, nameText } from "../../engine/syntax/nodes";
import { areSameTypes, evenedOut, sharedSupertype, widest } from "./shared-types";
import type { Method } from "./siblings";
import { type Gap, type Step, variableAt } from "./steps";

/** One variable of the template, which each method may know by another name. */
export interface Variable {
  /** In the template. */
  readonly name: string;
  /** One for each method; absent where a method has no such variable. */
  readonly declarations: readonly (ts.Declaration | undefined)[];
}

export class Variables {
  private readonly all = new Map<ts.Node, Variable>();

  constructor(
    private readonly project: Project,
    private readonly methods: readonly Method[],
  ) {}

  of(declaration: ts.Node): Variable | undefined {
    return this.all.get(declaration);
  }

  /** Takes the step's locals to be the same ones in all methods, if earlier steps do not say otherwise. */
  pairAlong({ tokens }: Step, gaps: readonly Gap[]): boolean {
    return [...(tokens[0] ?? []).keys()].every((position) => {
      const declarations = tokens.map(
        (token) => token[position] && variableAt(this.project, token[position]),
      );
      const [first] = declarations;
      if (!first) return true;
      const known = new Set(
        declarations.flatMap((declaration, index) =>
          tokens[index]?.[position] ? [declaration && this.all.get(declaration)] : [],
        ),
      );
      const destinations = new Set(
        declarations.map(
          (declaration, index) =>
            declaration && gaps.find(({ runs }) => isWithin(runs[index] ?? [], declaration)),
        ),
      );
      if (known.size > 1 || destinations.size > 1) return false;
      const isDeclaredHere = (first as ts.NamedDeclaration).name === tokens[0]?.[position];
      if (known.has(undefined)) this.add(nameText(first) ?? "", declarations);
      const isParameter = this.methods[0]?.parameters.some((parameter) => contains(parameter, first));
      return (
        !this.varies(first) ||
        (isDeclaredHere ? !!isParameter : this.isEnoughAt(tokens[0]?.[position] ?? first, first))
      );
    });
  }

  /** Pairs the variables that a gap declares for other gaps: by name, and the rest in their order. */
  pairAcross({ runs }: Gap, declared: readonly (readonly ts.Declaration[])[]): void {
    const isFree = (declaration: ts.Declaration): boolean => !this.all.has(declaration);
    const isUnmatched = (declaration: ts.Declaration, others: readonly ts.Declaration[]): boolean =>
      !others.some((other) => nameText(other) === nameText(declaration));
    for (const [index, list] of declared.entries()) {
      for (const leader of list) {
        if (!isFree(leader)) continue;
        const declarations = declared.map((others, at) => {
          const free = others.filter(isFree);
          if (at === index) return leader;
          return (
            free.find((declaration) => nameText(declaration) === nameText(leader)) ??
            free.find((declaration) => isUnmatched(declaration, list))
          );
        });
        const isTaken = (name: string): boolean =>
          [...this.all.values()].some((variable) => variable.name === name) ||
          (index > 0 && new RegExp(`(?<![.\\w$])${name}\\b`).test(this.textOutside(runs[0] ?? [])));
        this.add(
          index === 0 ? (nameText(leader) ?? "") : freeName(nameText(leader) ?? "value", isTaken),
          declarations,
        );
      }
    }
  }

  /** Its type in each method. */
  typesOf({ declarations }: Variable): readonly ts.Type[] {
    const { checker } = this.project;
    const [first] = declarations;
    const missing =
      first && ts.findAncestor(first, ts.isParameter) ? this.typeOf(first) : checker.getUndefinedType();
    const types = declarations.map((declaration) => (declaration ? this.typeOf(declaration) : missing));
    const widened = evenedOut(this.project, types);
    const isTooWide = declarations.some((declaration, index) =>
      (declaration ? referencesTo(this.project, declaration) : []).some((use) => {
        const expected = widened[index] !== types[index] && checker.getContextualType(use as ts.Expression);
        return expected && widened[index] && !checker.isTypeAssignableTo(widened[index], expected);
      }),
    );
    return isTooWide ||
      declarations.some((declaration) => (declaration as ts.VariableDeclaration | undefined)?.type)
      ? types
      : widened;
  }

  /** `let rows = []` has its type only where it is last used. */
  private typeOf(declaration: ts.Declaration): ts.Type {
    const { checker } = this.project;
    const { type, initializer } = declaration as ts.VariableDeclaration;
    const evolves =
      ts.isVariableDeclaration(declaration) &&
      !type &&
      /^(\[\]|null|undefined|)$/.test(initializer?.getText() ?? "");
    const isLooped =
      ts.isVariableDeclaration(declaration) && !ts.isVariableStatement(declaration.parent.parent);
    return checker.getTypeAtLocation(
      (evolves && !isLooped && referencesTo(this.project, declaration).at(-1)) || declaration,
    );
  }

  private textOutside(run: readonly ts.Node[]): string {
    return run.reduce((text, node) => text.replace(node.getText(), ""), this.methods[0]?.getText() ?? "");
  }

  private add(name: string, declarations: readonly (ts.Declaration | undefined)[]): void {
    const variable = { name, declarations };
    for (const declaration of declarations) if (declaration) this.all.set(declaration, variable);
  }

  private varies(declaration: ts.Node): boolean {
    const variable = this.all.get(declaration);
    return (
      !!variable &&
      !isInJavaScript(declaration) &&
      !areSameTypes(this.project, widest(this.project, this.typesOf(variable)))
    );
  }

  /** Whether a use of a variable whose type differs between the classes needs only what the types share. */
  private isEnoughAt(use: ts.Node, declaration: ts.Node): boolean {
    const { checker } = this.project;
    const variable = this.all.get(declaration);
    const types = variable ? this.typesOf(variable) : [];
    const bound = sharedSupertype(this.project, types);
    const { parent } = use;
    if (ts.isPropertyAccessExpression(parent)) return bound?.getProperty(parent.name.text) !== undefined;
    if (ts.isTemplateSpan(parent)) return true;
    const expected = checker.getContextualType(use as ts.Expression);
    if (
      ts.isReturnStatement(parent) &&
      !checker.isTypeAssignableTo(types[1] ?? checker.getUnknownType(), expected ?? checker.getNeverType())
    ) {
      const returned = this.methods.map((method) => returnedTypeOf(this.project, method));
      return returned.every((type, index) => type === types[index]);
    }
    return !!expected && checker.isTypeAssignableTo(bound ?? checker.getUnknownType(), expected);
  }
}

/** The name in `const rows = []`, which needs its type written down once it is handed on half filled. */
export function untypedArrayName(declaration: ts.Node | undefined): ts.Node | undefined {
  if (!declaration || !ts.isVariableDeclaration(declaration) || isInJavaScript(declaration)) return undefined;
  return !declaration.type && declaration.initializer?.getText() === "[]" ? declaration.name : undefined;
}
