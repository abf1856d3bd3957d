import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import type { Local } from "../../semantics/captures";
import { declarationAt } from "../../semantics/symbols";
import { isScopeLookup } from "../../syntax/identifiers";
import { descendants, isConst } from "../../syntax/nodes";

/** How many constants the compiler looks through for a condition. */
const deepestAlias = 5;

/** The type of a local where the moved code starts to use it. `inputs` are all the locals that the code uses. */
export function inputTypeOf(
  project: Project,
  { declaration, uses, isWritten }: Local,
  inputs: readonly Local[],
): ts.Type {
  const { checker } = project;
  const declared = checker.getTypeAtLocation(declaration);
  const [first] = uses;
  if (!first || isWritten || declared.flags & ts.TypeFlags.Instantiable) return declared;
  const type = checker.getTypeAtLocation(first);
  const fitsAll = uses.every((use) => checker.isTypeAssignableTo(checker.getTypeAtLocation(use), type));
  const isFresh = !declared.isUnion() && !(declared.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any));
  if (!fitsAll || (isFresh && type.isLiteral())) return declared;
  return proxiesFor(project, declaration, first, inputs).length > 0 ? declared : type;
}

/** The other locals through whose tests the code may narrow a variable at one of its uses. */
export function proxiesFor(
  project: Project,
  variable: ts.Node,
  use: ts.Node,
  inputs: readonly Local[],
): Local[] {
  const type = project.checker.getTypeAtLocation(use);
  return inputs.filter(
    ({ declaration, uses }) =>
      declaration !== variable &&
      uses.some(({ pos }) => pos < use.pos) &&
      mayNarrow(project, declaration, variable, type),
  );
}

/** Whether a test of `other` can give the variable this type: both come from one union, or `other` holds a condition. */
function mayNarrow(
  project: Project,
  other: ts.Node,
  variable: ts.Node,
  type: ts.Type,
  depth = deepestAlias,
): boolean {
  const { checker } = project;
  if (ts.isBindingElement(other) && other.parent === variable.parent) {
    const whole = checker.getTypeAtLocation(other.parent);
    return (checker.getBaseConstraintOfType(whole) ?? whole).isUnion();
  }
  if (depth === 0 || !ts.isVariableDeclaration(other) || !isConst(other) || other.type) return false;
  return descendants(other, ts.isIdentifier)
    .filter(isScopeLookup)
    .some((name) => {
      const named = declarationAt(project, name);
      if (named === variable) return !checker.isTypeAssignableTo(checker.getTypeAtLocation(name), type);
      return (
        !!named &&
        named.end <= other.pos &&
        named.getSourceFile() === other.getSourceFile() &&
        mayNarrow(project, named, variable, type, depth - 1)
      );
    });
}
