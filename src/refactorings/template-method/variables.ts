import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { sharedSupertype } from "../../engine/semantics/hierarchy";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import { isBinding, isScopeLookup } from "../../engine/syntax/identifiers";
import { freeName, upperFirst } from "../../engine/syntax/names";
import { contains, isInJavaScript, isWithin, nameText } from "../../engine/syntax/nodes";
import type { Variable } from "../../engine/transforms/extract-function/extraction";
import { variableTypeOf } from "../../engine/transforms/extract-function/types";
import { type Difference, partsOf, type Step, variableAt } from "./alignment";
import { areSameTypes, widest } from "./shared-types";
import type { Methods } from "./siblings";

/** Works out which locals of the methods are one variable of the template. */
export class Variables {
  private readonly all = new Map<ts.Node, Variable>();

  constructor(
    private readonly project: Project,
    private readonly methods: Methods,
    private readonly differences: readonly Difference[],
  ) {}

  readonly of = (declaration: ts.Node): Variable | undefined => this.all.get(declaration);

  /** Takes the step's locals to be the same ones in all methods. False if earlier steps, or their types, say otherwise. */
  pairAlong({ parts }: Step): boolean {
    const { project, differences } = this;
    const names = parts.map((nodes) => nodes.filter((node) => variableAt(project, node)));
    return (names[0] ?? []).every((use, position) => {
      const declarations = names.map((list) => list[position] && variableAt(project, list[position]));
      const sourceOf = (node: ts.Node, index: number): unknown =>
        differences.find((runs) => isWithin(runs[index]?.code ?? [], node));
      const known = new Set(declarations.flatMap((node) => (node ? [this.of(node)] : [])));
      const sources = new Set(declarations.flatMap((node, index) => (node ? [sourceOf(node, index)] : [])));
      if (known.size > 1 || sources.size > 1) return false;
      const [{ types } = this.add(use.getText(), declarations)] = known;
      if (isInJavaScript(use) || areSameTypes(project, widest(project, types))) return true;
      return isBinding(use)
        ? this.methods[0].parameters.some((node) => contains(node, use))
        : this.isEnoughAt(use, types);
    });
  }

  /** Pairs the variables that a hook declares for other hooks: by name, and the rest in their order. */
  pairAcross(difference: Difference, leftOut: readonly (ts.Node | undefined)[] = []): void {
    const declared = difference.map(({ captures }) => captures.outputs.map(({ declaration }) => declaration));
    const isFree = (declaration: ts.Node): boolean =>
      !this.all.has(declaration) && !leftOut.includes(declaration);
    for (const [index, list] of declared.entries()) {
      for (const leader of list.filter(isFree)) {
        const name = nameText(leader) ?? "value";
        const declarations = declared.map((others) => {
          const free = others.filter(isFree);
          return (
            free.find((node) => nameText(node) === name) ??
            free.find((node) => !list.some((other) => nameText(other) === nameText(node)))
          );
        });
        this.add(
          index === 0
            ? name
            : freeName([name, `current${upperFirst(name)}`, `own${upperFirst(name)}`], (text) =>
                this.isTaken(text, difference[0].code),
              ),
          declarations,
        );
      }
    }
  }

  /** The variable that is these declarations, or else one for the moment, whatever they are to later steps. */
  holding(declarations: readonly (ts.Declaration | undefined)[]): Variable {
    const [known, another] = new Set(declarations.map((node) => node && this.of(node)));
    if (known && !another && declarations.every((node) => node && this.of(node))) return known;
    const [first] = declarations;
    const isFree = !!first && !this.of(first);
    const names = [
      ...declarations.flatMap((node) => (node && nameText(node)) ?? []),
      "result",
      "awaited",
      "settled",
    ];
    const name = isFree ? (names[0] ?? "") : freeName(names, (text) => this.isTaken(text, []));
    const isUnpaired = !declarations.some((node) => node && this.of(node));
    return isUnpaired ? this.add(name, declarations) : this.describe(name, declarations);
  }

  /** Whether the template has that name already, outside some code that leaves it. */
  private isTaken(name: string, leaving: readonly ts.Node[]): boolean {
    const spelled = partsOf(this.methods[0], leaving).filter(
      (node) => isScopeLookup(node) || isBinding(node),
    );
    return (
      [...this.all.values()].some((variable) => variable.name === name) ||
      spelled.some((node) => node.getText() === name)
    );
  }

  private add(name: string, declarations: readonly (ts.Declaration | undefined)[]): Variable {
    const variable = this.describe(name, declarations);
    for (const declaration of declarations) if (declaration) this.all.set(declaration, variable);
    return variable;
  }

  private describe(name: string, declarations: readonly (ts.Declaration | undefined)[]): Variable {
    const { project } = this;
    const [first] = declarations;
    const missing =
      first && ts.findAncestor(first, ts.isParameter)
        ? variableTypeOf(project, first)
        : project.checker.getUndefinedType();
    const [exact = [], widened = []] = [false, true].map((widensUnions) =>
      declarations.map((node) => (node ? variableTypeOf(project, node, widensUnions) : missing)),
    );
    const isWidened = !areSameTypes(project, exact) && areSameTypes(project, widened);
    return { name, declarations, types: isWidened ? widened : exact };
  }

  /** Whether a use of a variable whose type differs between the classes needs only what the types share. */
  private isEnoughAt(use: ts.Node, types: readonly ts.Type[]): boolean {
    const { checker } = this.project;
    const bound = sharedSupertype(this.project, types);
    const { parent } = use;
    if (ts.isPropertyAccessExpression(parent)) return bound?.getProperty(parent.name.text) !== undefined;
    if (ts.isTemplateSpan(parent)) return true;
    const expected = checker.getContextualType(use as ts.Expression);
    if (
      ts.isReturnStatement(parent) &&
      !(expected && types.every((type) => checker.isTypeAssignableTo(type, expected)))
    )
      return this.methods.every((method, index) => returnedTypeOf(this.project, method) === types[index]);
    return !!expected && checker.isTypeAssignableTo(bound ?? checker.getUnknownType(), expected);
  }
}
