import ts from "typescript";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

function methodsIn(sources: readonly ts.SourceFile[]): ts.MethodDeclaration[] {
  return sources
    .flatMap((source) => descendants(source, ts.isMethodDeclaration))
    .filter(
      (method) =>
        ts.isClassDeclaration(method.parent) &&
        !(ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Static),
    )
    .filter(({ body }) => (body?.statements.length ?? 0) > 1);
}

function labelOf({ parent, name }: ts.MethodDeclaration): string {
  return `${(parent as ts.ClassDeclaration).name?.text}.${name.getText()}`;
}

/** Methods that have a statement in common with their namesake in a class of the same base or interface. */
function siblingMethods(methods: readonly ts.MethodDeclaration[]): Target[] {
  const supertypesOf = ({ parent }: ts.Node): string[] =>
    ((parent as ts.ClassDeclaration).heritageClauses ?? []).flatMap(({ types }) =>
      types.map(({ expression }) => expression.getText()),
    );
  const statementsOf = ({ body }: ts.MethodDeclaration): string[] =>
    body?.statements.map((statement) => statement.getText()) ?? [];
  const areSiblings = (a: ts.MethodDeclaration, b: ts.MethodDeclaration): boolean =>
    a.parent !== b.parent &&
    a.name.getText() === b.name.getText() &&
    supertypesOf(a).some((name) => supertypesOf(b).includes(name)) &&
    statementsOf(a).some((text) => statementsOf(b).includes(text));
  return methods
    .filter((method) => methods.some((other) => areSiblings(method, other)))
    .map((method) => targetAt(method.name, labelOf(method)));
}

/** The second and third statements of each method that has five or more. */
function selections(methods: readonly ts.MethodDeclaration[]): Target[] {
  return methods.flatMap((method) => {
    const [, first, last, , fifth] = method.body?.statements ?? [];
    if (!first || !last || !fifth) return [];
    const source = method.getSourceFile();
    const lineOf = (offset: number): number => source.getLineAndCharacterOfPosition(offset).line + 1;
    return {
      file: source.fileName,
      name: `${labelOf(method)} (selection)`,
      position: { line: lineOf(first.getStart()), endLine: lineOf(last.end) },
    };
  });
}

export default {
  find: (sources) => [...siblingMethods(methodsIn(sources)), ...selections(methodsIn(sources))],
} satisfies TargetSet;
