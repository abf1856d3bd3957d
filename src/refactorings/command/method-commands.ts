import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { type Destination, scopeAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import {
  printType,
  requiredTypeParametersOf,
  returnTypeOf,
  typeParametersOf,
} from "../../engine/codegen/printing/print-type";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import { UsageError } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { type ClassNode, instanceTypeOf } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { freeName, instanceNamesFor, isMemberName, listed, upperFirst } from "../../engine/syntax/names";
import { isInJavaScript, isStatic, nameText, refuse } from "../../engine/syntax/nodes";

/** The public methods of a class's instances that it declares itself. */
export function commandableMethodsOf({ members }: ClassNode): string[] {
  const isCallable = (member: ts.ClassElement): boolean =>
    ts.isMethodDeclaration(member) ||
    (ts.isPropertyDeclaration(member) && !!member.initializer && ts.isFunctionLike(member.initializer));
  const methods = members.filter(
    (member) => isCallable(member) && !isStatic(member) && accessibilityOf(member) === "public",
  );
  return [...new Set(methods.flatMap((member) => nameText(member) ?? []))].filter(isMemberName);
}

/** The signatures of a method that a command can call, own or inherited. */
export function signaturesOf(project: Project, host: ClassNode, name: string): readonly ts.Signature[] {
  const symbol = instanceTypeOf(project, host)
    .getProperties()
    .find((getProperty) => getProperty.name === name);
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration) {
    const other = host.members.find((member) => nameText(member) === name);
    if (other) refuse(other, `\`${name}\` is static, so there is no receiver for a command to hold.`);
    const methods = commandableMethodsOf(host);
    throw new UsageError(
      `\`${subjectName(host)}\` has no method \`${name}\`.${methods.length > 0 ? ` It has ${listed(methods)}.` : ""}`,
    );
  }
  const at = project.isEditable(declaration) ? declaration : host;
  if (accessibilityOf(declaration) !== "public")
    refuse(at, `\`${name}\` is ${accessibilityOf(declaration)}, so a command cannot call it.`);
  const signatures = project.checker.getTypeOfSymbol(symbol).getCallSignatures();
  if (signatures.length === 0) refuse(at, `\`${name}\` is not a method that every instance has.`);
  return signatures;
}

/** One class for each method, and for each of its overloads, that holds the receiver and the arguments. */
export function addMethodCommands(
  draft: Draft,
  host: ClassNode,
  members: readonly string[],
  name: string,
  destination: Destination,
): void {
  const { project } = draft;
  const subject = upperFirst(subjectName(host));
  declare(draft, destination, name, "type");
  const isTaken = (preferred: string): boolean =>
    draft.declared.some((declared) => declared.name === preferred) || isNameTaken(project, preferred, host);
  const commands = members.flatMap((method) =>
    signaturesOf(project, host, method).map((signature, index) => {
      const word = method.replace(/(?:^_*|_+)(\p{L})/gu, (_, letter: string) => letter.toUpperCase());
      const names = index > 0 ? signature.parameters.map((parameter) => upperFirst(parameter.name)) : [];
      // Overloads mostly differ at their end.
      const lists = names.map((_, count) => `With${names.slice(-count - 1).join("And")}`);
      const preferredNames = ["", ...lists, subject].map((detail) => upperFirst(`${word}${detail}Command`));
      return {
        className: declare(draft, destination, freeName(preferredNames, isTaken)).name,
        method,
        ...partsOf(draft, host, signature, destination),
      };
    }),
  );
  const options = project.optionsOf(destination.path);
  const scope = scopeAt(destination);
  if (scope && !ts.isSourceFile(scope) && !ts.isModuleBlock(scope) && options.noUnusedLocals)
    refuse(
      host,
      `\`${subject}\` is local, so its commands would be too, and \`noUnusedLocals\` rejects them until they are used.`,
    );
  const usesParameterProperties = !isInJavaScript(host) && !options.erasableSyntaxOnly;
  const classes = commands.map((command) => ({
    ...command,
    // A rest parameter cannot be a parameter property.
    declaresFields: !usesParameterProperties || command.fields.some(({ isRest }) => isRest),
  }));
  addDeclarations(draft, destination, draft.render("command/methods", { name, classes }, destination));
}

interface CommandParts {
  readonly typeParameters: string;
  readonly receiver: string;
  readonly returnType: string;
  readonly returns: boolean;
  readonly fields: readonly { name: string; declared: string; type: string; isRest: boolean }[];
  readonly arguments: string;
}

function partsOf(
  draft: Draft,
  host: ClassNode,
  signature: ts.Signature,
  destination: Destination,
): CommandParts {
  const { checker } = draft.project;
  const declaration = signature.getDeclaration() as ts.SignatureDeclaration | undefined;
  const isTyped = !isInJavaScript(host);
  const parameters = forwardedParameters(draft, signature, destination, ["execute"]);
  const preferredNames = [...instanceNamesFor(subjectName(host)), "receiver"];
  const receiver = freeName(
    preferredNames,
    (preferred) => preferred === "execute" || parameters.some(({ name }) => name === preferred),
  );
  const className = isTyped ? refer(draft, host, destination, "type") : "";
  const receiverType =
    (ts.isClassExpression(host) ? `InstanceType<typeof ${className}>` : className) +
    typeParametersOf(draft, host.typeParameters, destination).passed;
  const isPredicate = checker.getTypePredicateOfSignature(signature) !== undefined;
  const isOwn = declaration && ts.findAncestor(declaration, ts.isClassLike) === host && !isPredicate;
  const written = !isTyped ? "" : isOwn ? returnTypeOf(draft, declaration, destination) : "";
  const returnType =
    !isTyped || (written && !/\b(this|typeof)\b/.test(written))
      ? written
      : printType(draft, signature.getReturnType(), destination);
  const fields = parameters.map(({ name, typed: written, isOptional, passed }) => {
    const typed = written.replace(/(?<!["'`])\bthis\b(?![:"'`])/g, () => receiverType);
    const type = /^[^:]*: (.*)$/s.exec(typed)?.[1] ?? "";
    const fieldType = isOptional && type ? `${type.includes("=>") ? `(${type})` : type} | undefined` : type;
    return { name, declared: typed, type: fieldType, isRest: passed !== name };
  });
  const typeParameters = [...(host.typeParameters ?? []), ...(declaration?.typeParameters ?? [])];
  return {
    // A type parameter without a default may not follow one that has one.
    typeParameters: requiredTypeParametersOf(draft, typeParameters, destination),
    receiver,
    returnType,
    returns: returnType !== "void",
    fields: [
      {
        name: receiver,
        declared: isTyped ? `${receiver}: ${receiverType}` : receiver,
        type: receiverType,
        isRest: false,
      },
      ...fields,
    ],
    arguments: parameters.map(({ name, passed }) => passed.replace(name, () => `this.${name}`)).join(", "),
  };
}
