import { constantCase, kebabCase, snakeCase } from "change-case";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import { distinctNames, keyFor, nounOf } from "../../engine/patterns/products/names";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";

const spellings: readonly ((name: string) => string)[] = [
  keyFor,
  (name) => name,
  kebabCase,
  snakeCase,
  constantCase,
  (name) => name.toLowerCase(),
  (name) => name.toUpperCase(),
];

/** What the class would be called by the rule that gives the most of `texts`, one for each entry. */
export function spelledAlike(
  { entries, types }: KeyedFactory,
  node: ClassNode,
  texts: readonly string[],
): string {
  const classes = [...new Set([...entries.map(({ product }) => product), node])];
  const sources = [distinctNames(classes, nounOf(types[0] ?? node)), classes.map(subjectName)];
  const rules = sources.flatMap((names) =>
    spellings.map((spell) => {
      const spelled = (product: ClassNode): string => spell(names[classes.indexOf(product)] ?? "");
      const exact = entries.filter(({ product }, index) => spelled(product) === texts[index]).length;
      // Keys that have nothing to do with the names still show the letter case and the separator.
      const alike = texts.filter((text) => spell(text) === text).length;
      return { text: spelled(node), score: exact * texts.length + alike };
    }),
  );
  return rules.reduce((best, rule) => (rule.score > best.score ? rule : best)).text;
}
