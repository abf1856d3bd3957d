export type Row = readonly [term: string, text: string];

const pageWidth = 100;
const widestTerm = 30;

/** Two columns, the second wrapped. A term too wide for the first gets a line of its own. */
export function table(rows: readonly Row[], indent = "  "): string {
  const termWidth = Math.max(0, ...rows.map(([term]) => term.length).filter((width) => width <= widestTerm));
  const margin = " ".repeat(indent.length + termWidth + 2);
  const lines = rows.map(([term, text]) => {
    const lead =
      term.length > termWidth ? `${indent}${term}\n${margin}` : (indent + term).padEnd(margin.length);
    return lead + wrap(text, pageWidth - margin.length).join(`\n${margin}`);
  });
  return lines.join("\n");
}

function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
}
