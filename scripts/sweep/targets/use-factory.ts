import ts from "typescript";
import { descendants } from "../syntax";
import { targetAt, type TargetSet } from "../target";

function hasStaticCreator({ members }: ts.ClassDeclaration): boolean {
  return members.some(
    (member) =>
      ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static &&
      /^(create|make|of|from)$/.test(member.name?.getText() ?? ""),
  );
}

/** Every `new`, outside its class, of a class that has a static creation method. */
export default {
  find: (sources) => {
    const classes = sources
      .flatMap((source) => descendants(source, ts.isClassDeclaration))
      .filter(hasStaticCreator);
    const names = new Set(classes.map(({ name }) => name?.text));
    return sources
      .flatMap((source) => descendants(source, ts.isNewExpression))
      .filter((site) => {
        const name = site.expression.getText();
        return names.has(name) && ts.findAncestor(site, ts.isClassDeclaration)?.name?.text !== name;
      })
      .map((site) => targetAt(site, site.expression.getText()));
  },
} satisfies TargetSet;
