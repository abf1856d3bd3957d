import ts from "typescript";
import { comparedIn, functionsAmong } from "../finders/branches";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

/** Fields that the constructor takes from a parameter of their name, and that a method compares with constants. */
function typeCodes(sources: readonly ts.SourceFile[]): Target[] {
  return sources
    .flatMap((source) => descendants(source, ts.isConstructorDeclaration))
    .flatMap(({ parameters, parent: host }) => {
      const compared = functionsAmong(host.members)
        .flatMap(comparedIn)
        .map((node) => node.getText());
      const field = parameters
        .map(({ name }) => name.getText())
        .find((name) => compared.includes(`this.${name}`) || compared.includes(`this._${name}`));
      return host.name && field ? targetAt(host.name, `${host.name.text}.${field}`) : [];
    });
}

export default { find: typeCodes } satisfies TargetSet;
