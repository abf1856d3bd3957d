import ts from "typescript";
import { creationsInClasses } from "../finders/creations-in-classes";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

/** The interfaces whose names at least two classes list after `implements`. */
function implementedInterfaces(sources: readonly ts.SourceFile[]): Target[] {
  const implemented = sources
    .flatMap((source) => descendants(source, ts.isHeritageClause))
    .filter(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)
    .flatMap(({ types }) => types.map(({ expression }) => expression.getText()));
  return sources
    .flatMap((source) => descendants(source, ts.isInterfaceDeclaration))
    .filter(({ name }) => implemented.indexOf(name.text) !== implemented.lastIndexOf(name.text))
    .map(({ name }) => targetAt(name, name.text));
}

export default {
  find: (sources) => [...creationsInClasses(sources), ...implementedInterfaces(sources)],
} satisfies TargetSet;
