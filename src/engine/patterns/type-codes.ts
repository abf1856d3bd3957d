// Fields that get their value from the constructor's caller, keep it, and decide what methods do. Syntax only.
import { ts } from "ts-morph";
import {
  descendants,
  isAssignment,
  isParameterProperty,
  isStatic,
  isThis,
  isWritten,
  nameText,
  unwrap,
} from "../syntax/nodes";
import { type Branching, fieldsAndMethodsOf } from "./branching/branchings";
import { looksLikeStatus, statusFieldsOf } from "./branching/status-fields";
import { functionsOf, holderOf, localNamed } from "./branching/tests";

export interface TypeCode {
  readonly host: ts.ClassLikeDeclaration;
  /** `fuel` or `#fuel` */
  readonly name: string;
  /** Absent in JavaScript, where a field may only be assigned to. */
  readonly declaration?: ts.Declaration;
  /** The constructor's parameter that brings it. */
  readonly parameter: ts.ParameterDeclaration;
  /** The property of that parameter that it is, if it is not the parameter itself. */
  readonly property?: string;
  /** The parameter property, or the constructor's statement that sets it. */
  readonly initialisation: ts.Node;
  /** The methods that test it, directly or through a getter. */
  readonly branchings: readonly Branching[];
}

/** The one that most methods test comes first. Code outside the class may still write to it. */
export function typeCodesOf(host: ts.ClassLikeDeclaration): TypeCode[] {
  const fields = statusFieldsOf(host).filter(looksLikeStatus);
  const names = fields.map(({ name }) => fieldBehind(host, name));
  return [...new Set(names)]
    .flatMap((name): TypeCode[] => {
      const source = sourceOf(host, name);
      const branchings = fields.filter((_, at) => names[at] === name).flatMap((field) => field.branchings);
      const declaration = fieldsAndMethodsOf(host).find(
        (member) => !isStatic(member) && nameText(member) === name,
      );
      return source ? [{ host, name, declaration, ...source, branchings }] : [];
    })
    .sort((a, b) => b.branchings.length - a.branchings.length);
}

/** `_kind` for a `kind` or `getKind()` that only returns it. */
function fieldBehind(host: ts.ClassLikeDeclaration, name: string): string {
  const getter = functionsOf(host).find(
    (owner) => !ts.isSetAccessor(owner) && nameText(holderOf(owner)) === name.replace("()", ""),
  );
  return /^\{\s*return this\.([#\w$]+);?\s*\}$/.exec(getter?.body?.getText() ?? "")?.[1] ?? name;
}

function sourceOf(
  host: ts.ClassLikeDeclaration,
  name: string,
): Pick<TypeCode, "parameter" | "property" | "initialisation"> | undefined {
  const constructor = host.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  if (!constructor) return undefined;
  const [write, another] = descendants(host, ts.isPropertyAccessExpression).filter(
    (access) => access.name.text === name && isThis(access.expression) && isWritten(access),
  );
  const stored = constructor.parameters.find((node) => isParameterProperty(node) && nameText(node) === name);
  if (stored) return write ? undefined : { parameter: stored, initialisation: stored };

  const assignment = write?.parent;
  if (!assignment || another || !isAssignment(assignment) || assignment.operatorToken.getText() !== "=")
    return undefined;
  const value = unwrap(assignment.right);
  const root = ts.isPropertyAccessExpression(value) && !value.questionDotToken ? value.expression : value;
  const local = ts.isIdentifier(root) ? localNamed(root) : undefined;
  const element = local && ts.isBindingElement(local) && root === value ? local : undefined;
  const parameter = constructor.parameters.find((node) => node === (element?.parent.parent ?? local));
  const isReplaced = descendants(constructor, ts.isExpression).some(
    (node) => [root.getText(), value.getText()].includes(node.getText()) && isWritten(node),
  );
  const isPlain =
    !element ||
    (ts.isObjectBindingPattern(element.parent) && !element.initializer && !element.dotDotDotToken);
  if (!parameter || isReplaced || !isPlain || assignment.parent.parent !== constructor.body) return undefined;
  const property = element
    ? (element.propertyName ?? element.name).getText()
    : root === value
      ? undefined
      : nameText(value);
  return { parameter, property, initialisation: assignment.parent };
}
