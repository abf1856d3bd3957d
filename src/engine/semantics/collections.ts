import { ts } from "ts-morph";

/** Where the contents of a collection go at one of its uses. */
export interface CollectionUse {
  readonly elements: readonly ts.Node[];
  readonly collections: readonly ts.Node[];
  /** Loop variables and parameters of callbacks, which get one element each. */
  readonly receivers: readonly ts.NamedDeclaration[];
}

const nothing: CollectionUse = { elements: [], collections: [], receivers: [] };

export const takesElement = /^(push|unshift|add|set|has|delete|includes|indexOf|lastIndexOf)$/;
const ignoresElements = /^(length|size|clear|keys|join)$/;
const givesElement = /^(get|at|pop|shift|find|findLast)$/;
const givesCollection = /^(filter|slice|splice|values|reverse|toReversed|sort|toSorted)$/;
const callsBack =
  /^(forEach|map|flatMap|some|every|filter|find|findLast|findIndex|findLastIndex|reduce|sort|toSorted)$/;

/** Absent if the use is not one of those that read or fill an array, a set or a map. */
export function collectionUseAt(collection: ts.Node): CollectionUse | undefined {
  const { parent } = collection;
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    const receivers = parent.initializer.declarations;
    return receivers.some(({ name }) => ts.isArrayBindingPattern(name))
      ? undefined
      : { ...nothing, receivers };
  }
  if (ts.isElementAccessExpression(parent) && parent.expression === collection)
    return { ...nothing, elements: [parent] };
  if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent))
    return { ...nothing, collections: [parent.parent] };
  if (!ts.isPropertyAccessExpression(parent)) return undefined;
  const method = parent.name.text;
  if (takesElement.test(method) || ignoresElements.test(method)) return nothing;
  const call = parent.parent;
  if (
    !ts.isCallExpression(call) ||
    ![givesElement, givesCollection, callsBack].some((kind) => kind.test(method))
  )
    return undefined;
  const receivers = callsBack.test(method) ? receiversOf(method, call.arguments[0]) : [];
  return (
    receivers && {
      elements: givesElement.test(method) ? [call] : [],
      collections: givesCollection.test(method) ? [call] : [],
      receivers,
    }
  );
}

function receiversOf(
  method: string,
  callback: ts.Expression | undefined,
): ts.ParameterDeclaration[] | undefined {
  if (!callback) return [];
  if (!ts.isArrowFunction(callback) && !ts.isFunctionExpression(callback)) return undefined;
  const first = method === "reduce" ? 1 : 0;
  if (callback.parameters.length > first + 2) return undefined;
  return callback.parameters.slice(first, /sort/i.test(method) ? 2 : first + 1);
}
