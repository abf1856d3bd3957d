import { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import type { MethodFactory } from "../../engine/patterns/factories/method-factories";
import { obstacleToConstructing } from "../../engine/patterns/implementations";
import { nounOf, plainNameOf, qualifierOf, withoutBeginningOf } from "../../engine/patterns/products/names";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { declaredName, subjectName } from "../../engine/semantics/symbols";
import { indentAll, indentOf } from "../../engine/syntax/code";
import { isStatic, nameText, pathOf, refuse } from "../../engine/syntax/nodes";
import { productMethod } from "../../engine/transforms/products/keyed/product-methods";
import { fieldsFor } from "./arguments";

/** With the whole name of the class, or without that of its interface, as the others are. */
export function defaultMethodName({ methods, type }: MethodFactory, node: ClassNode): string {
  const verb = /^[a-z]+/.exec(declaredName(methods[0].code))?.[0] ?? "create";
  const isWhole = methods.every(({ code, product }) => declaredName(code) === verb + plainNameOf(product));
  return (
    verb +
    ((!isWhole && withoutBeginningOf(nounOf(type), qualifierOf(subjectName(node), nounOf(type)))) ||
      plainNameOf(node))
  );
}

export function addProductMethod(draft: Draft, factory: MethodFactory, node: ClassNode, name: string): void {
  const { project } = draft;
  const { holder, type, methods } = factory;
  const { code: last } = methods.at(-1) ?? methods[0];
  const obstacle = obstacleToConstructing(project, node, last);
  if (obstacle) refuse(node, `\`${factory.name}\` cannot construct \`${subjectName(node)}\`: ${obstacle}.`);
  const twin = ts.forEachChild(holder, (member) => (nameText(member) === name ? member : undefined));
  if (twin) refuse(twin, `The name \`${name}\` is already in use. Choose another.`);
  const method = productMethod(draft, node, type, name, fieldsFor(project, { holder: last }, node), last);
  const render = (prefix: string): string =>
    draft.render("keyed-factory/methods", { prefix, methods: [method] }, last);

  if (ts.isFunctionDeclaration(last)) {
    const destination = destinationAt(project, pathOf(last), last);
    declare(draft, destination, name);
    addDeclarations(draft, destination, render("export function "));
  } else if (ts.isClassLike(holder)) {
    addMembers(draft, holder, render(isStatic(last) ? "static " : ""), last);
  } else {
    if (method.overloads.length > 0)
      refuse(node, `\`${subjectName(node)}\` has overloads, which a method of an object cannot have.`);
    draft.splice(last.getSourceFile(), last.end, last.end, `,\n\n${indentAll(render(""), indentOf(last))}`);
  }
}
