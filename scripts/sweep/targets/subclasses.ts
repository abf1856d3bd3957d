import ts from "typescript";
import { comparedIn, functionsAmong } from "../finders/branches";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

/** The fields that a constructor takes from its parameters as they are. */
function storedBy({ parameters, body }: ts.ConstructorDeclaration): string[] {
  const names = parameters.map(({ name }) => name.getText());
  const assigned = (body?.statements ?? []).flatMap((statement) => {
    const [, field, source = ""] = /^this\.(#?\w+) = (\w+)(\.\w+)?;?$/.exec(statement.getText()) ?? [];
    return field && names.includes(source) ? field : [];
  });
  return [...parameters.filter(({ modifiers }) => modifiers).map(({ name }) => name.getText()), ...assigned];
}

/** Classes with a field from the constructor's caller that a method compares with constants. */
function typeCodes(sources: readonly ts.SourceFile[]): Target[] {
  return sources
    .flatMap((source) => descendants(source, ts.isConstructorDeclaration))
    .flatMap((constructor) => {
      const { name, members } = constructor.parent;
      const compared = functionsAmong(members).flatMap(comparedIn);
      const field = storedBy(constructor).find((stored) =>
        compared.some((read) => read.getText() === `this.${stored}`),
      );
      return name && field ? targetAt(name, `${name.text}.${field}`) : [];
    });
}

export default { find: typeCodes } satisfies TargetSet;
