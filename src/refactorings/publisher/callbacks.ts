import { ts } from "ts-morph";
import type { ClassNode } from "../../engine/analysis/hierarchy";
import type { Project } from "../../engine/project";
import { freeName, isDeclarationName, isMemberName, lowerFirst } from "../../engine/syntax/names";
import {
  contains,
  isFunctionNode,
  isInJavaScript,
  isStatic,
  nameText,
  unwrap,
} from "../../engine/syntax/nodes";

/** A field that holds a function, or a collection of them, through which the class tells others of something. */
export interface Callback {
  readonly field: ts.PropertyDeclaration | ts.ParameterDeclaration;
  readonly event: string;
  /** The event as `--events` takes it. */
  readonly text: string;
}

const callbackName =
  /^on(?=\p{Lu})|(Callback|Handler|Listener|Subscriber|Observer|Hook|Cb|Fn)s?$|^(callback|handler|listener|subscriber|observer|cb)s?$/gu;

export function callbacksOf(project: Project, target: ClassNode): Callback[] {
  const fields = target.members.flatMap((member): Callback["field"][] => {
    if (ts.isConstructorDeclaration(member))
      return member.parameters.filter((own) => ts.isParameterPropertyDeclaration(own, member));
    return ts.isPropertyDeclaration(member) && !isStatic(member) ? [member] : [];
  });
  const events = new Set<string>();
  return fields.flatMap((field) => {
    const name = nameText(field)?.replace(/^[#_]+/, "") ?? "";
    const signature = isMemberName(name) ? signatureOf(project, field, name) : undefined;
    if (!signature) return [];
    const event = freeName(lowerFirst(name.replace(callbackName, "")) || "change", (wish) =>
      events.has(wish),
    );
    events.add(event);
    return { field, event, text: `${event}(${parametersOf(project, target, signature)})` };
  });
}

function signatureOf({ checker }: Project, field: Callback["field"], name: string): ts.Signature | undefined {
  const value = field.initializer && unwrap(field.initializer);
  const isMethod =
    value && isFunctionNode(value) && !/^(\{\s*\}|undefined|void 0)$/.test(value.body?.getText() ?? "");
  if (isMethod && !(field.type && name.search(callbackName) >= 0)) return undefined;
  const type = checker.getTypeAtLocation(field).getNonNullableType();
  const isCollection = /^(Readonly)?(Array|Set)$/.test(type.getSymbol()?.name ?? "");
  const held = isCollection ? checker.getTypeArguments(type as ts.TypeReference)[0] : type;
  const [signature, another] = held?.getCallSignatures() ?? [];
  if (!signature || another || signature.typeParameters) return undefined;
  // One whose result is used is a strategy, not a notification.
  const result = checker.getAwaitedType(signature.getReturnType()) ?? signature.getReturnType();
  const { Void, Undefined, Any, Unknown } = ts.TypeFlags;
  const ignorable = Void | Undefined | (name.search(callbackName) >= 0 ? Any | Unknown : 0);
  return (result.isUnion() ? result.types : [result]).every(({ flags }) => flags & ignorable)
    ? signature
    : undefined;
}

function parametersOf({ checker }: Project, target: ClassNode, signature: ts.Signature): string {
  return signature.parameters
    .map((symbol, index) => {
      const declaration =
        symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration)
          ? symbol.valueDeclaration
          : undefined;
      const plain = symbol.name.replace(/^_+/, "");
      const name = isDeclarationName(plain) ? plain : `value${index || ""}`;
      const head = `${declaration?.dotDotDotToken ? "..." : ""}${name}`;
      if (isInJavaScript(target)) return head;
      const isOptional = !!(declaration?.questionToken ?? declaration?.initializer);
      const written =
        declaration?.type && contains(target, declaration) ? declaration.type.getText() : undefined;
      const type =
        written ??
        checker.typeToString(
          checker.getTypeOfSymbol(symbol),
          undefined,
          ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
        );
      return `${head}${isOptional ? "?" : ""}: ${isOptional && !written ? type.replace(/ \| undefined$/, "") : type}`;
    })
    .join(", ");
}
