import ts from "typescript";
import { classesIn } from "../finders/types";
import { targetAt, type TargetSet } from "../target";

function hasPublicInstanceMember({ members }: ts.ClassDeclaration): boolean {
  const { NonPublicAccessibilityModifier, Static } = ts.ModifierFlags;
  return members
    .flatMap((member): ts.NamedDeclaration[] =>
      ts.isConstructorDeclaration(member)
        ? member.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member))
        : [member],
    )
    .some(
      (member) =>
        member.name &&
        !ts.isPrivateIdentifier(member.name) &&
        !(ts.getCombinedModifierFlags(member) & (NonPublicAccessibilityModifier | Static)),
    );
}

/** With `--use`, which does all that the plain command does and more. */
export default {
  find: (sources) =>
    classesIn(sources)
      .filter(hasPublicInstanceMember)
      .map((node) => targetAt(node.name ?? node, node.name?.text ?? "default", { use: true })),
} satisfies TargetSet;
