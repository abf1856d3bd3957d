import type { ts } from "ts-morph";
import type { Declared, Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { typeParametersOf } from "../../codegen/printing/print-type";
import { isInJavaScript, nameText } from "../../syntax/nodes";
import { hasWord } from "../extract-function/types";
import type { Context } from "./context";

interface View {
  readonly type: string;
  /** `this`, or the class of static members. */
  readonly receiver: string;
  readonly method: string;
  readonly maker: string;
  readonly declaration: { readonly name: string; readonly signatures: readonly string[] };
}

/** The interface of the private members that moved code uses, and the method of the class that serves it. */
export function viewOf(
  draft: Draft,
  context: Context,
  host: ts.ClassLikeDeclaration,
  destination: Destination,
  declared: Declared,
  id: string,
): View {
  const members = context.members(destination);
  const signatures = members.map(({ signature }) => signature);
  const all = host.typeParameters ?? [];
  const generics = typeParametersOf(
    draft,
    all.some(({ name }) => hasWord(signatures.join(), name.text)) ? all : [],
    destination,
  );
  const method = context.makerName(`${id}Context`);
  const modifiers = `${method.startsWith("#") ? "" : "private "}${context.isStatic ? "static " : ""}`;
  const type = isInJavaScript(host) ? declared.name : refer(draft, declared, host, "type") + generics.passed;
  const needsSelf = members.some(({ source, isLive }) => isLive && source.startsWith(`${context.selfName}.`));
  const data = { modifiers, method, type, self: needsSelf ? context.selfName : "", members };
  return {
    type: declared.name + generics.passed,
    receiver: context.isStatic ? (nameText(host) ?? "this") : "this",
    method,
    maker: draft.render(`${id}/context`, data, host),
    declaration: { name: declared.name + generics.declared, signatures },
  };
}
