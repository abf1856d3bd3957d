import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { editFragment } from "../../codegen/templates/fragment";
import { spanOf } from "../../syntax/code";
import { isScopeLookup } from "../../syntax/identifiers";
import { hasDecorators, isInJavaScript } from "../../syntax/nodes";

/** As the class hides its other members. One with a decorator of the old kind cannot have a static `#name`. */
export function staticNameOf(host: ts.ClassLikeDeclaration, name: string): string {
  const usesHashNames = host.members.some((member) => member.name && ts.isPrivateIdentifier(member.name));
  return isInJavaScript(host) || (usesHashNames && !hasDecorators(host)) ? `#${name}` : name;
}

/** Turns generated constants and functions into private static members, whose code may use the class's `#names`. */
export function asStaticMembers(
  code: string,
  host: ts.ClassLikeDeclaration,
  names: readonly string[],
): string {
  return editFragment(code, (node, file): TextEdit[] => {
    if (ts.isIdentifier(node) && isScopeLookup(node) && names.includes(node.text))
      return [{ ...spanOf(node), text: `${host.name?.text}.${staticNameOf(host, node.text)}` }];
    if (node.parent !== file) return [];
    const isConstant = ts.isVariableStatement(node);
    const name = isConstant
      ? node.declarationList.declarations[0]?.name
      : (node as ts.FunctionDeclaration).name;
    if (!name) return [];
    const member = staticNameOf(host, name.getText());
    const modifiers = `${member.startsWith("#") ? "" : "private "}static ${isConstant && !isInJavaScript(host) ? "readonly " : ""}`;
    return [{ start: node.getStart(), end: name.end, text: modifiers + member }];
  });
}
