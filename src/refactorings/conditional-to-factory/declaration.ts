import { ts } from "ts-morph";
import { addDeclarations } from "../../engine/codegen/edits/declarations";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import { editFragment } from "../../engine/codegen/templates/fragment";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { hasModifier, statementOf } from "../../engine/syntax/nodes";

/** The variables of the templates. */
export interface FactoryData {
  /** A generator's starts with its `*`. */
  readonly name: string;
  readonly typeParameters: string;
  readonly parameters: string;
  readonly resultType: string;
  readonly isAsync: boolean;
  readonly body: string;
}

export function isClassName(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

export function addMethod(
  draft: Draft,
  host: ClassNode,
  data: FactoryData & { readonly isStatic: boolean },
  after: ts.Node | undefined,
): void {
  addMembers(draft, host, draft.render("conditional-to-factory/method", data, host), after);
}

/** Adds a function, or a class if the name calls for one. `hasOneCaller` if that is the code at the destination. */
export function addFunction(
  draft: Draft,
  destination: Destination,
  data: FactoryData,
  hasOneCaller: boolean,
): void {
  const part = isClassName(data.name) ? "class" : "function";
  const code = draft
    .render(`conditional-to-factory/${part}`, data, destination)
    .replace("function *", "function* ");
  const isArrow =
    hasOneCaller &&
    !destination.isNew &&
    takesArrowAbove(statementOf(destination.near)) &&
    draft.templates.ownInUse.length === 0;
  const end = draft.styleAt(destination).semicolons ? ";" : "";
  addDeclarations(draft, destination, isArrow ? asArrowConstant(code, end) : code, "before");
}

/** A constant is not hoisted, which only a caller that is not hoisted either cannot notice. */
function takesArrowAbove(caller: ts.Statement): boolean {
  const { statements } = caller.getSourceFile();
  const hasOnlyArrows = statements.some(isArrowConstant) && !statements.some(ts.isFunctionDeclaration);
  return isArrowConstant(caller) || (hasOnlyArrows && ts.isClassDeclaration(caller));
}

function isArrowConstant(statement: ts.Statement): boolean {
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  return declarations.some(({ initializer }) => initializer && ts.isArrowFunction(initializer));
}

function asArrowConstant(code: string, end: string): string {
  return editFragment(code, (node, file) => {
    if (!ts.isFunctionDeclaration(node) || node.parent !== file) return [];
    const { name, body } = node;
    if (!name || !body || node.asteriskToken || node.typeParameters) return [];
    const keyword = hasModifier(node, ts.SyntaxKind.AsyncKeyword) ? "async " : "";
    return [
      {
        start: name.pos - `${keyword}function`.length,
        end: name.end,
        text: `const ${name.text} = ${keyword}`,
      },
      { start: body.pos, end: body.pos, text: " =>" },
      { start: body.end - 1, end: body.end, text: `}${end}` },
    ];
  });
}
