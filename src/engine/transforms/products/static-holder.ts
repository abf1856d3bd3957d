import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { type Destination, isJavaScriptAt, modelFileOf } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { keptRules } from "../../codegen/format/suppressions";
import { editFragment } from "../../codegen/templates/fragment";
import { modelFilesOf } from "../../codegen/templates/style";
import { lintRuleIsOn } from "../../project/formatters/eslint-config";
import { accessibilityOf } from "../../semantics/access";
import { hasDecorators, isStatic, modifierOf } from "../../syntax/nodes";

export function forbidsStaticClass({ project }: Draft, destination: Destination): boolean {
  if (isJavaScriptAt(destination)) return false;
  const models = modelFilesOf(project, modelFileOf(destination));
  return keptRules(models, (rule) => lintRuleIsOn(project, destination.path, rule)).includes(
    "no-extraneous-class",
  );
}

/** Where the linter forbids a class of static methods, it becomes an object, which is called the same way. */
export function withoutStaticClass(draft: Draft, code: string, destination: Destination): string {
  if (draft.templates.ownInUse.length > 0 || !forbidsStaticClass(draft, destination)) return code;
  const semicolon = draft.styleAt(destination).semicolons ? ";" : "";
  return editFragment(code, (node) =>
    ts.isClassDeclaration(node) && node.members.every(fitsObject) ? asObject(node, semicolon) : [],
  );
}

/** An object has no overloads, and hides nothing. */
function fitsObject(member: ts.ClassElement): boolean {
  const isPublicMethod = ts.isMethodDeclaration(member) && accessibilityOf(member) === "public";
  return isPublicMethod && !!member.body && isStatic(member) && !hasDecorators(member);
}

function asObject(node: ts.ClassDeclaration, semicolon: string): TextEdit[] {
  const { name, members } = node;
  if (!name) return [];
  const keywords = members.flatMap((member) =>
    ([ts.SyntaxKind.PublicKeyword, ts.SyntaxKind.StaticKeyword] as const).flatMap(
      (kind) => modifierOf(member, kind) ?? [],
    ),
  );
  return [
    { start: name.pos - "class".length, end: name.end, text: `const ${name.text} =` },
    ...keywords.map((keyword) => ({ start: keyword.getStart(), end: keyword.end + 1, text: "" })),
    ...members.map(({ end }) => ({ start: end - 1, end, text: "}," })),
    { start: node.end - 1, end: node.end, text: `}${semicolon}` },
  ];
}
