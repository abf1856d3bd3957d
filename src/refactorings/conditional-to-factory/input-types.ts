import { ts } from "ts-morph";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { printType } from "../../engine/codegen/printing/print-type";
import type { Project } from "../../engine/project/project";
import { declarationAt } from "../../engine/semantics/symbols";
import { walk } from "../../engine/syntax/nodes";
import type { ConstructionChoice } from "./choice";
import type { Input } from "./inputs";

const longestInlineType = 120;

interface Flowing {
  readonly flowNode?: unknown;
}

/** The type of a value where the choice starts: narrowed by the code above it, but not by its own conditions. */
export function typeAtStart(
  { checker }: Project,
  { nodes }: ConstructionChoice,
  use: ts.Expression,
): ts.Type {
  let flowNode: unknown;
  walk(nodes[0], (node) => !(flowNode ??= (node as Flowing).flowNode));
  // The checker types only nodes, so it is given a twin of the use that has the start's place in the control flow.
  const twinOf = (node: ts.Expression, parent: ts.Node): ts.Expression => {
    const twin = Object.assign(Object.create(node) as ts.Expression, { id: 0, flowNode, parent });
    return ts.isPropertyAccessExpression(node)
      ? Object.assign(twin, { expression: twinOf(node.expression, twin) })
      : twin;
  };
  const holder = Object.assign(ts.factory.createParenthesizedExpression(use), { parent: nodes[0] });
  return checker.getTypeAtLocation(twinOf(use, holder));
}

/** Whether the code above the choice has narrowed a property's type. */
export function isNarrowedAbove(
  project: Project,
  choice: ConstructionChoice,
  access: ts.Expression,
): boolean {
  const { checker } = project;
  const property = checker.getSymbolAtLocation(access);
  return (
    !!property &&
    !checker.isTypeAssignableTo(checker.getTypeOfSymbol(property), typeAtStart(project, choice, access))
  );
}

/** The type of an input as a parameter. A constant's literal type is widened where its uses allow. */
export function inputType(project: Project, choice: ConstructionChoice, { uses }: Input): ts.Type {
  const { checker } = project;
  const type = typeAtStart(project, choice, uses[0]);
  if (uses[0].kind === ts.SyntaxKind.ThisKeyword) return checker.getBaseConstraintOfType(type) ?? type;
  const [expected, another] = new Set(
    uses.map((use) => (ts.isCallOrNewExpression(use.parent) ? checker.getContextualType(use) : undefined)),
  );
  const isNameless =
    !type.aliasSymbol && ((type.symbol as ts.Symbol | undefined)?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral;
  const isOnlyPassedOn = uses.every(
    ({ parent }) =>
      ts.isCallOrNewExpression(parent) && !checker.getResolvedSignature(parent)?.declaration?.typeParameters,
  );
  if (isNameless && isOnlyPassedOn && expected && !another) return expected;
  if (!(type.flags & ts.TypeFlags.Unit)) return type;
  const written = writtenTypeOf(project, uses[0]);
  const wider = written ? checker.getTypeFromTypeNode(written) : checker.getBaseTypeOfLiteralType(type);
  const isEnough = (use: ts.Expression): boolean => {
    const expected = checker.getContextualType(use);
    return expected
      ? checker.isTypeAssignableTo(wider, expected)
      : !ts.isPropertyAccessExpression(use.parent) || !written;
  };
  return uses.every(isEnough) ? wider : type;
}

/** As it is written in the declaration, if that is the same type. */
export function inputTypeCode(draft: Draft, { uses }: Input, type: ts.Type, at: InsertionPoint): string {
  const written = writtenTypeOf(draft.project, uses[0]);
  const isSame =
    written &&
    draft.project.isEditable(written) &&
    (draft.project.checker.getTypeFromTypeNode(written) === type || type.flags & ts.TypeFlags.Any);
  if (isSame && !/\b(this|typeof)\b/.test(written.getText())) return copyCode(draft, written, at);
  const code = printType(draft, type, at);
  const expected = code.length > longestInlineType ? typesExpectedOf(draft.project, uses) : [];
  if (expected.length === 0) return code;
  const parts = expected.map((part) => printType(draft, part, at));
  return parts.map((part) => (parts.length > 1 && /\||=>/.test(part) ? `(${part})` : part)).join(" & ");
}

/** What the callees take, if the value is only ever an argument. */
function typesExpectedOf({ checker }: Project, uses: readonly ts.Expression[]): ts.Type[] {
  const types = uses.map((use) =>
    ts.isCallOrNewExpression(use.parent) &&
    !checker.getResolvedSignature(use.parent)?.declaration?.typeParameters
      ? checker.getContextualType(use)
      : undefined,
  );
  return types.every((type) => type !== undefined) ? [...new Set(types)] : [];
}

function writtenTypeOf(project: Project, use: ts.Expression): ts.TypeNode | undefined {
  const declaration = declarationAt(project, use);
  return declaration && !ts.isFunctionLike(declaration)
    ? (declaration as ts.VariableDeclaration).type
    : undefined;
}
