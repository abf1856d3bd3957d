// Bodies that start differently and end alike call one function for their end. Syntax only.
import { ts } from "ts-morph";
import { isBinding, isScopeLookup } from "../../syntax/identifiers";
import { descendants, isWritten } from "../../syntax/nodes";

/** In characters: a function and its calls cost about as much. */
const shortestTail = 80;

export interface SharedTail {
  readonly code: string;
  /** For each body that ends in it, the code ahead of it. */
  readonly heads: ReadonlyMap<string, string>;
}

/** The run of last statements that saves most, if it needs nothing but the `parameters`. */
export function sharedTailOf(
  bodies: readonly string[],
  parameters: readonly string[],
): SharedTail | undefined {
  const tails = new Map<string, Map<string, string>>();
  for (const body of new Set(bodies)) {
    const { statements } = ts.createSourceFile("body.ts", body, ts.ScriptTarget.Latest, true);
    for (let start = 0; start < statements.length; start++) {
      const [head, tail] = [statements.slice(0, start), statements.slice(start)];
      const cut = tail[0]?.pos ?? 0;
      const code = body.slice(cut).trim();
      const isOneLine = tail.length === 1 && (start === 0 || !/\}$/.test(code));
      if (isOneLine || code.length < shortestTail || /^[ \t]*\/[/*]/.test(start > 0 ? body.slice(cut) : ""))
        continue;
      if (standsAlone(head, tail, parameters))
        tails.set(code, (tails.get(code) ?? new Map<string, string>()).set(body, body.slice(0, cut)));
    }
  }
  const savingOf = ({ code, heads }: SharedTail): number => (heads.size - 1) * code.length;
  return [...tails]
    .map(([code, heads]) => ({ code, heads }))
    .filter((tail) => savingOf(tail) > 0)
    .sort((a, b) => savingOf(b) - savingOf(a))[0];
}

function standsAlone(
  head: readonly ts.Node[],
  tail: readonly ts.Node[],
  parameters: readonly string[],
): boolean {
  const namesIn = (code: readonly ts.Node[], test: (name: ts.Node) => boolean): string[] =>
    code.flatMap((part) => descendants(part, ts.isIdentifier).filter(test)).map(({ text }) => text);
  const shares = (names: readonly string[], others: readonly string[]): boolean =>
    names.some((name) => others.includes(name));
  return (
    !tail.some((part) => /\b(await|yield)\b/.test(part.getText())) &&
    !shares(namesIn(head, isBinding), namesIn(tail, isScopeLookup)) &&
    !shares(namesIn(tail, isBinding), namesIn(head, isScopeLookup)) &&
    !shares(
      namesIn(tail, (name) => isScopeLookup(name) && isWritten(name)),
      parameters,
    )
  );
}
