import { camelCase } from "change-case";
import { flagSyntax } from "../../src/cli/flag-syntax";
import type { Refactoring } from "../../src/engine/session/refactoring";
import { templateHeader, templateParts } from "../../src/engine/codegen/templates/eject";
import { builtInPath } from "../../src/engine/codegen/templates/folders";
import { refactorings } from "../../src/refactorings";
import type { Case } from "../../test/support/case-file";
import { example } from "./example";
import { paragraphs, table } from "./markdown";

export function page(refactoring: Refactoring, manual: Case | undefined): string {
  const { id, title, summary } = refactoring;
  return paragraphs(
    `# ${title}`,
    summary,
    `In the editor: **Patternsmith: ${title}** (\`patternsmith.${camelCase(id)}\`). ` +
      `On the [command line](../cli.md): \`patternsmith ${id} <target>\`.`,
    manual?.description,
    manual && example(manual),
    options(refactoring),
    templates(id),
  );
}

function options(refactoring: Refactoring): string | undefined {
  const rows = Object.entries(refactoring.options).map(([name, option]) => [
    `\`${flagSyntax(name, option)}\``,
    [
      option.description,
      ...(option.choices ?? []).flatMap(({ value, detail }) =>
        detail ? `\`${value}\`: ${sentence(detail)}` : [],
      ),
    ].join(" "),
    option.default ?? "",
  ]);
  return rows.length > 0
    ? paragraphs("## Options", table(["option", "meaning", "default"], rows))
    : undefined;
}

function sentence(text: string): string {
  return text.endsWith(".") ? text : `${text}.`;
}

function templates(id: string): string | undefined {
  const sections = templateParts(id).map((part) => {
    const { purpose, variables } = templateHeader(id, part);
    const first = refactorings.find(
      (other) =>
        templateParts(other.id).includes(part) && builtInPath(other.id, part) === builtInPath(id, part),
    )?.id;
    if (first !== id)
      return paragraphs(
        `### ${id}/${part}.hbs`,
        `${purpose} It has the variables of [${first}'s](${first}.md#${first}${part}hbs).`,
      );
    const rows = variables.map(({ name, meaning }) => [`\`${name}\``, meaning]);
    return paragraphs(
      `### ${id}/${part}.hbs`,
      purpose,
      rows.length > 0 && table(["variable", "meaning"], rows),
    );
  });
  if (sections.length === 0) return undefined;
  return paragraphs(
    "## Templates",
    `\`patternsmith eject ${id}\` copies these for you to [edit](../templates.md).`,
    ...sections,
  );
}
