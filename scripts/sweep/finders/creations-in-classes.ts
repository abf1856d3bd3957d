import ts from "typescript";
import { descendants } from "../syntax";
import { targetAt, type Target } from "../target";

const notCollaborators = /Error$|^((Weak)?(Map|Set)|Array|Promise|RegExp|Proxy|\w+\d+Array)$/;

/** In each class, the first `new` of every class that its instances construct, errors and containers apart. */
export function creationsInClasses(sources: readonly ts.SourceFile[]): Target[] {
  const isStatic = (member: ts.ClassElement): boolean =>
    (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
  return sources
    .flatMap((source) => descendants(source, ts.isClassDeclaration))
    .flatMap(({ members }) => {
      const sites = members
        .filter((member) => !isStatic(member))
        .flatMap((member) => descendants(member, ts.isNewExpression));
      const names = sites.map(({ expression }) => expression.getText());
      return sites.filter((site, index) => names.indexOf(site.expression.getText()) === index);
    })
    .filter(({ expression }) => !notCollaborators.test(expression.getText()))
    .map((site) => targetAt(site, site.expression.getText()));
}
