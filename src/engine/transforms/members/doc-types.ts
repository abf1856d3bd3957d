import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { type InsertionPoint, isDestination, modelFileOf, pathAt } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { editFragment } from "../../codegen/templates/fragment";
import { stripTypes } from "../../codegen/templates/strip-types";
import { isJavaScriptPath } from "../../project/paths";
import { indentAt, indentRest } from "../../syntax/code";
import { docCommentOf, spanWithComments, withDocTags } from "../../syntax/comments";

/** As `draft.render`, but JavaScript that is type-checked keeps the template's types, in doc comments. */
export function renderTyped(draft: Draft, template: string, data: object, at: InsertionPoint): string {
  const path = pathAt(at);
  const model = modelFileOf(at);
  const isChecked =
    draft.project.optionsOf(model.fileName).checkJs ?? /^\/\/\s*@ts-check\b/m.test(model.text);
  if (!isJavaScriptPath(path) || !isChecked) return draft.render(template, data, at);
  const destination = isDestination(at) ? at : { isNew: false, isExported: false, near: at };
  const typed = draft.render(template, data, { ...destination, path: `${path}.ts` });
  return stripTypes(editFragment(editFragment(typed, castsAndTypedefs), tagsFor));
}

function castsAndTypedefs(node: ts.Node): TextEdit[] {
  if (ts.isAsExpression(node)) {
    return [
      {
        start: node.getStart(),
        end: node.end,
        text: `/** @type {${node.type.getText()}} */ (${node.expression.getText()})`,
      },
    ];
  }
  if (!ts.isInterfaceDeclaration(node) || node.name.text === "_") return [];
  const members = node.members.map((member) => member.getText().replace(/;$/, ""));
  const typedef = `@typedef {{ ${members.join(", ")} }} ${node.name.text}`;
  const { start, end } = spanWithComments(node);
  return [{ start, end, text: withDocTags(docCommentOf(node), [...templatesOf(node), typedef]) }];
}

function tagsFor(node: ts.Node, file: ts.SourceFile): TextEdit[] {
  const tags = ts.isClassDeclaration(node)
    ? templatesOf(node)
    : ts.isClassElement(node) && ts.isFunctionLike(node)
      ? signatureTags(node)
      : valueTags(
          ts.isVariableStatement(node)
            ? node.declarationList.declarations[0]
            : ts.isPropertyDeclaration(node)
              ? node
              : undefined,
        );
  if (tags.length === 0) return [];
  const last = ts.getLeadingCommentRanges(file.text, node.pos)?.at(-1);
  const isDoc =
    last &&
    file.text.startsWith("/**", last.pos) &&
    !file.text.slice(last.pos, last.end).includes("@typedef");
  const doc = withDocTags(isDoc ? docCommentOf(node) : "", tags);
  const text = indentRest(`${doc}\n`, indentAt(file, node.getStart())) + indentAt(file, node.getStart());
  return [{ start: isDoc ? last.pos : node.getStart(), end: node.getStart(), text }];
}

function signatureTags(node: ts.SignatureDeclaration): string[] {
  const parameters = node.parameters.map(({ name, type, questionToken, initializer }) => {
    const spelled = (questionToken ?? initializer) ? `[${name.getText()}]` : name.getText();
    return `@param {${oneLine(type)}} ${spelled}`;
  });
  const returns =
    node.type && node.type.kind !== ts.SyntaxKind.VoidKeyword ? [`@returns {${oneLine(node.type)}}`] : [];
  return [...templatesOf(node), ...parameters, ...returns];
}

function valueTags(declaration: ts.VariableDeclaration | ts.PropertyDeclaration | undefined): string[] {
  const value = declaration?.initializer;
  if (declaration?.type) return [`@type {${oneLine(declaration.type)}}`];
  if (!value || !ts.isNewExpression(value) || !value.typeArguments) return [];
  return [`@type {${value.expression.getText()}<${value.typeArguments.map(oneLine).join(", ")}>}`];
}

function templatesOf({ typeParameters }: ts.DeclarationWithTypeParameterChildren): string[] {
  return [...(typeParameters ?? [])].map((parameter) => {
    const name = parameter.default
      ? `[${parameter.name.text}=${parameter.default.getText()}]`
      : parameter.name.text;
    return `@template ${parameter.constraint ? `{${parameter.constraint.getText()}} ` : ""}${name}`;
  });
}

function oneLine(type: ts.Node | undefined): string {
  return type?.getText().replace(/\s*\n\s*/g, " ") ?? "unknown";
}
