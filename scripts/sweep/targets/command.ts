import ts from "typescript";
import { comparedIn, isNamedFunction } from "../finders/branches";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

/** Functions that compare one value with three or more constants. */
function dispatchers(source: ts.SourceFile): Target[] {
  return descendants(source, isNamedFunction).flatMap((owner) => {
    const reads = comparedIn(owner);
    const read = reads.find(
      (expression) => reads.filter((other) => other.getText() === expression.getText()).length >= 3,
    );
    return read ? targetAt(read, owner.name?.getText() ?? "") : [];
  });
}

/** Classes, with all their public methods as `members`. */
function receivers(source: ts.SourceFile): Target[] {
  const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Static;
  return descendants(source, ts.isClassDeclaration).flatMap(({ name, members: all }) => {
    const members = all
      .filter(ts.isMethodDeclaration)
      .filter((method) => ts.isIdentifier(method.name) && !(ts.getCombinedModifierFlags(method) & hidden))
      .map((method) => method.name.getText());
    return name && members.length > 0 ? targetAt(name, name.text, { members }) : [];
  });
}

export default {
  find: (sources) => [...sources.flatMap(dispatchers), ...sources.flatMap(receivers)],
} satisfies TargetSet;
