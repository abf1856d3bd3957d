import { ts } from "ts-morph";
import { codeOf, toFileText } from "../../syntax/code";
import { withoutExports } from "./declarations";
import type { Destination } from "./destination";
import type { Draft } from "./draft";
import { moduleSyntaxAt } from "./module-syntax";
import { styled } from "./statements";

/** The code of each new file, without its imports. */
export function newFileBodies(draft: Draft): Map<Destination, string> {
  const destinations = new Map(draft.newCode.map(({ destination }) => [destination.path, destination]));
  return new Map(
    [...destinations.values()].map((destination) => {
      const code = draft.newCode
        .filter((part) => part.destination.path === destination.path)
        .map((part) => part.code)
        .join("\n\n");
      return [destination, withExportsOf(draft, destination, code)];
    }),
  );
}

export function newFileText(draft: Draft, destination: Destination, imports: string, body: string): string {
  const model = destination.near.getSourceFile();
  const isStrict =
    ts.isExpressionStatement(model.statements[0] ?? model) &&
    /^.use strict/.test(model.statements[0]?.getText() ?? "");
  const parts = [licenceOf(model), isStrict ? model.statements[0]?.getText() : "", imports, body];
  return toFileText(`${parts.filter(Boolean).join("\n\n")}\n`, draft.styleAt(destination).lineEnd);
}

function withExportsOf(draft: Draft, destination: Destination, code: string): string {
  const syntax = moduleSyntaxAt(draft.project, destination);
  if (syntax === "esm") return code;
  const { rest, values } = withoutExports(code);
  const holder = syntax === "commonjs" ? "module.exports" : "export";
  return values.length === 0
    ? code
    : `${rest}\n\n${styled(draft, `${holder} = { ${values.join(", ")} };`, destination)}`;
}

/** A licence header applies to every file of a project that has one. */
function licenceOf(file: ts.SourceFile): string {
  const [first, ...others] =
    ts.getLeadingCommentRanges(file.text, ts.getShebang(file.text)?.length ?? 0) ?? [];
  if (!first) return "";
  let { end } = first;
  for (const { pos, kind, end: next } of others) {
    if (kind === ts.SyntaxKind.SingleLineCommentTrivia && /^\r?\n\/\/ /.test(file.text.slice(end, pos + 3)))
      end = next;
  }
  const header = codeOf({ file, start: first.pos, end });
  return /copyright\s+(\(c\)|©|\d{4})|@license|SPDX-License/i.test(header) && !/@(file|module)/.test(header)
    ? header
    : "";
}
