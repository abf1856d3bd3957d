import { toFileText } from "../../syntax/code";
import { withoutExports } from "./declarations";
import type { Destination } from "./destination";
import type { Draft } from "./draft";
import { carriedHeader } from "./file-header";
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
  const parts = [...carriedHeader(draft, destination), imports, body];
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
