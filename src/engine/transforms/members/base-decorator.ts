import { ts } from "ts-morph";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { baseClassDecorators } from "../../project/conventions";
import type { ClassNode } from "../../semantics/hierarchy";
import { resolveAlias } from "../../semantics/symbols";
import { bindingsOf } from "../../syntax/imports";
import { refuse } from "../../syntax/nodes";

/** The line with the decorator that a base class needs once it has these members of the subclass, or nothing. */
export function baseDecoratorFor(
  draft: Draft,
  subclass: ClassNode,
  members: string,
  at: InsertionPoint,
): string {
  const { project } = draft;
  const decorators = (ts.getDecorators(subclass) ?? []).map(calledDecorator);
  for (const { module, onSubclass, features, name } of baseClassDecorators) {
    const binding = bindingsOf(subclass.getSourceFile()).find(
      ({ from, imported, local }) =>
        from.specifier.text === module && onSubclass.test(imported) && decorators.includes(local.text),
    );
    if (!binding || !features.test(members)) continue;
    const library = project.checker.getSymbolAtLocation(binding.from.specifier);
    const symbol = library && project.checker.tryGetMemberInModuleExports(name, library);
    if (!symbol) refuse(subclass, `Its base class needs \`@${name}()\`, and ${module} is not installed.`);
    return `@${refer(draft, resolveAlias(project, symbol), at)}()\n`;
  }
  return "";
}

function calledDecorator({ expression }: ts.Decorator): string {
  return (ts.isCallExpression(expression) ? expression.expression : expression).getText();
}
