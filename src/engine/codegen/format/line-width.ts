import { ts } from "ts-morph";
import { memoized } from "../../memoized";
import { lineEndAt, lineStartAt } from "../../syntax/code";
import { isParameterProperty, walk } from "../../syntax/nodes";
import { commaListOf } from "../templates/observed-options";

const usualWidths = [100, 120];
const formatterWidths = [
  80,
  ...usualWidths,
  140,
  160,
  90,
  110,
  ...Array.from({ length: 141 }, (_, index) => 60 + index),
];

/** With fewer broken lists than this, a width that fits them all may do so by chance. */
const enoughBrokenLists = 3;

/** A line with a list that could be broken, or what a broken list would be on one line. */
interface Sample {
  readonly line: string;
  readonly isBroken: boolean;
}

export function widthOf(line: string, tabWidth = 4): number {
  return line.replaceAll("\t", " ".repeat(tabWidth)).length;
}

/** The width that best explains which lists some files break and which they do not. */
export function observedWidth(
  files: readonly ts.SourceFile[],
  tabWidth: number,
  hasFormatter: boolean,
): number {
  const samples = files
    .flatMap(samplesIn)
    .map(({ line, isBroken }) => ({ width: widthOf(line, tabWidth), isBroken }));
  const misfits = (limit: number, isBrokenToo = true): number =>
    samples.filter(({ width, isBroken }) => (isBroken ? isBrokenToo && width <= limit : width > limit))
      .length;
  const exact = formatterWidths.find((limit) =>
    samples.every(({ width, isBroken }) => isBroken === width > limit),
  );
  if (exact && (hasFormatter || samples.filter(({ isBroken }) => isBroken).length >= enoughBrokenLists))
    return exact;
  if (exact === 80 && misfits(100) > 0) return exact;
  // People break short lists at will, so in their code only the long lines tell.
  const widths = samples.length >= 100 ? [80, ...usualWidths] : usualWidths;
  return widths.find((limit) => misfits(limit, false) <= samples.length / 100) ?? 120;
}

const samplesIn = memoized((file: ts.SourceFile): Sample[] => {
  const { text } = file;
  const samples: Sample[] = [];
  walk(file, (node) => {
    const list = commaListOf(node);
    if (ts.isTemplateExpression(node)) return false;
    if (!list || list.length === 0 || ts.isEnumDeclaration(node)) return true;
    const [start, end] = [lineStartAt(text, list.pos), lineEndAt(text, list.end)];
    const lines = text.slice(start, end);
    if (/\/[/*]|`/.test(lines)) return true;
    if (!lines.includes("\n") && list.length > 1 && !isTestCall(node))
      samples.push({ line: lines, isBroken: false });
    const closer = /^\r?\n\s*([)}].*)/.exec(text.slice(list.end, lineEndAt(text, end + 2)))?.[1];
    if (closer && /^\r?\n/.test(text.slice(list.pos, list.pos + 2)) && isBrokenOnlyForWidth(node, list)) {
      const pad = closer.startsWith("}") ? " " : "";
      const items = list.map((item) => item.getText()).join(", ");
      samples.push({ line: text.slice(start, list.pos) + pad + items + pad + closer, isBroken: true });
    }
    return true;
  });
  return samples;
});

/** Prettier keeps the title and the function of a test on one line. */
function isTestCall(node: ts.Node): boolean {
  return ts.isCallExpression(node) && /^[fx]?(it|test|describe)\b/.test(node.expression.getText());
}

function isBrokenOnlyForWidth(node: ts.Node, list: readonly ts.Node[]): boolean {
  return (
    !ts.isObjectLiteralExpression(node) &&
    !list.some((item) => isParameterProperty(item) || /\n|=>|@/.test(item.getText()))
  );
}
