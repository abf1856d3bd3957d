import ts from "typescript";
import { comparedIn, functionsAmong } from "../finders/branches";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

/** Fields that change, and that two or more methods compare with constants or, if boolean, have in an `if`. */
function statusFields(sources: readonly ts.SourceFile[]): Target[] {
  return sources
    .flatMap((source) => descendants(source, ts.isPropertyDeclaration))
    .flatMap((field) => {
      const read = `this.${field.name.getText()}`;
      const isBoolean = /^(boolean|true|false)$/.test((field.type ?? field.initializer)?.getText() ?? "");
      const testing = functionsAmong(field.parent.members).filter((method) =>
        isBoolean
          ? descendants(method, ts.isIfStatement).some(({ expression }) =>
              expression
                .getText()
                .split(/[\s!()]+/)
                .includes(read),
            )
          : comparedIn(method).some((node) => node.getText() === read),
      );
      const changes = !(ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Readonly);
      return changes && testing.length >= 2
        ? targetAt(field.name, `${field.parent.name?.text}.${field.name.getText()}`)
        : [];
    });
}

export default { find: statusFields } satisfies TargetSet;
