import ts from "typescript";
import { classesIn } from "../finders/types";
import { descendants } from "../syntax";
import { targetAt, type TargetSet } from "../target";

function hasCallbackField({ members }: ts.ClassDeclaration): boolean {
  const isNotification = (node: ts.Node): node is ts.FunctionTypeNode =>
    ts.isFunctionTypeNode(node) && node.type.kind === ts.SyntaxKind.VoidKeyword;
  return members
    .flatMap((member): ts.Node[] =>
      ts.isConstructorDeclaration(member)
        ? member.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member))
        : ts.isPropertyDeclaration(member)
          ? [member]
          : [],
    )
    .some((field) => descendants(field, isNotification).length > 0);
}

/** Every class: with the events that its callback fields suggest, or else with one that is named. */
export default {
  find: (sources) =>
    classesIn(sources).map((node) =>
      targetAt(
        node.name ?? node,
        node.name?.text ?? "default",
        hasCallbackField(node) ? undefined : { events: ["touched(at: Date)"] },
      ),
    ),
} satisfies TargetSet;
