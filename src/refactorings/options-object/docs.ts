// What a function's comments say about its parameters.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { withItsLines } from "../../engine/codegen/edits/statements";
import { codeOf, type Span } from "../../engine/syntax/code";
import { docRangeOf } from "../../engine/syntax/comments";
import { nameText, statementOf } from "../../engine/syntax/nodes";
import { holderOf, parametersOf } from "./target";

/** `@param {type} name.path text` */
export interface ParameterTag {
  readonly parameter: ts.ParameterDeclaration;
  /** Such as `.host`, for a tag about one of the parameter's properties. */
  readonly path: string;
  readonly type: string;
  readonly isBracketed: boolean;
  readonly text: string;
}

export interface Doc {
  readonly span: Span | undefined;
  /** The description and each tag. */
  readonly blocks: readonly (string | ParameterTag)[];
}

const parameterTag =
  /^@(?:param|arg|argument)\s+(?:\{(?<type>.*?)\}\s+(?=[[\w$.]))?(?<bracket>\[)?(?:\.\.\.)?(?<name>[\w$]+)(?<path>(?:(?:\[\])?\.[\w$]+)*)(?:=\S*?)?\]?(?:\s+|:|$)(?:[-:]\s+)?(?<text>.*)/s;

/** The node above which a function's doc comment stands. */
export function documentedNode(signature: ts.SignatureDeclaration): ts.Node {
  const holder = holderOf(signature);
  return ts.isVariableDeclaration(holder) ? statementOf(holder) : holder;
}

export function docOf(signature: ts.SignatureDeclaration): Doc {
  const file = signature.getSourceFile();
  const range = docRangeOf(documentedNode(signature));
  if (!range) return { span: undefined, blocks: [] };
  const span = { file, start: range.pos, end: range.end };
  const parameters = parametersOf(signature);
  const names: string[] = [];
  const blocks = textOfDoc(codeOf(span))
    .split(/\n(?=@)|(?<!`) (?=@param\s)/)
    .map((block): string | ParameterTag => {
      const { type = "", bracket, name, path = "", text = "" } = parameterTag.exec(block)?.groups ?? {};
      if (name === undefined) return block;
      if (!names.includes(name)) names.push(name);
      // A pattern has no name, so its tag is known by its position.
      const atPosition = parameters[names.indexOf(name)];
      const parameter =
        parameters.find((other) => nameText(other) === name) ??
        (atPosition && !ts.isIdentifier(atPosition.name) ? atPosition : undefined);
      return parameter
        ? { parameter, path, type, isBracketed: !!bracket, text: text.trim().replace(/\n\s+/g, "\n") }
        : block;
    });
  return { span, blocks };
}

export function parameterTagsOf({ blocks }: Doc): ParameterTag[] {
  return blocks.filter((block) => typeof block !== "string");
}

/** Takes the parameters' tags out of a doc comment, and puts `tag` in their place. */
export function replaceParameterTags(draft: Draft, signature: ts.SignatureDeclaration, tag?: string): void {
  const doc = docOf(signature);
  const [first] = parameterTagsOf(doc);
  if (!first && !tag) return;
  const blocks = doc.blocks.flatMap((block) =>
    typeof block === "string" ? block : block === first && tag ? tag : [],
  );
  const code = docWith([...blocks, ...(!first && tag ? [tag] : [])].join("\n"));
  if (!doc.span) draft.insert(signature.getSourceFile(), documentedNode(signature).getStart(), `${code}\n`);
  else if (code) draft.replace(doc.span, code);
  else draft.splice(doc.span.file, withItsLines(doc.span).start, withItsLines(doc.span).end, "");
}

export function textOfDoc(doc: string): string {
  return doc
    .slice(3, -2)
    .replace(/^[ \t]*\*(?: |$)?/gm, "")
    .trim();
}

/** Empty if there is nothing to say. */
export function docWith(text: string): string {
  const lines = text.trim().split("\n");
  if (lines.length === 1) return lines[0] ? `/** ${lines[0]} */` : "";
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}
