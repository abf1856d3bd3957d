// Changes to the text of one import statement. Each parses it anew, so that they can follow one another.
import { ts } from "ts-morph";
import { applyEdits } from "../../syntax/code";
import { importsOf } from "../../syntax/imports";
import { descendants } from "../../syntax/nodes";
import { listAdditions, listRemoval } from "../edits/lists";
import { indexAmongNames } from "./import-order";

type NameList = ts.NamedImports | ts.ObjectBindingPattern;

function parse(text: string): { file: ts.SourceFile; list?: NameList } {
  const file = ts.createSourceFile("import.ts", text, ts.ScriptTarget.Latest, true);
  const [list] = descendants(
    file,
    (node): node is NameList => ts.isNamedImports(node) || ts.isObjectBindingPattern(node),
  );
  return { file, list };
}

/** Empty once no binding is left. */
export function withoutBinding(text: string, local: string): string {
  const { file, list } = parse(text);
  const bindings = importsOf(file)[0]?.bindings ?? [];
  const element = bindings.find((binding) => binding.local.text === local)?.local.parent;
  if (!element) return text;
  if (bindings.length === 1) return "";
  const cut = (start: number, end: number): string => text.slice(0, start) + text.slice(end);
  if (ts.isImportClause(element))
    return cut(element.name?.getStart() ?? 0, element.namedBindings?.getStart() ?? 0);
  if (list && list.elements.length > 1) return applyEdits(text, [listRemoval(list.elements, element)]);
  return cut(bindings[0]?.local.end ?? 0, (list ?? element).end);
}

/** `element` is `a`, `a as b` or `type A`. It goes where it belongs if the list is sorted. Absent if there is no list for it. */
export function withElement(
  text: string,
  element: string,
  braces: (names: string) => string,
): string | undefined {
  const { file, list } = parse(text);
  if (!list) {
    const [only, another] = importsOf(file)[0]?.bindings ?? [];
    const canTakeList =
      only?.imported === "default" && !another && !only.isTypeOnly && ts.isImportClause(only.local.parent);
    return canTakeList
      ? `${text.slice(0, only.local.end)}, ${braces(element)}${text.slice(only.local.end)}`
      : undefined;
  }
  const index = indexAmongNames(
    list.elements.map((other) => other.getText()),
    element,
  );
  return applyEdits(text, listAdditions(file, list.elements, [element], index));
}
