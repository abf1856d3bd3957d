import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { baseClassOf, type ClassNode, extendsOf, staticTypeOf } from "./hierarchy";

/** The constructor's signatures as callers see them, own or inherited, without those that another one covers. */
export function constructSignaturesOf(project: Project, node: ClassNode): readonly ts.Signature[] {
  const signatures = staticTypeOf(project, node).getConstructSignatures();
  if (signatures.some(({ declaration }) => declaration && !project.isLibrary(declaration.getSourceFile())))
    return signatures;
  const isCovered = (signature: ts.Signature, index: number): boolean =>
    signatures.some(
      (other, at) =>
        at !== index &&
        accepts(project, other, signature) &&
        (at < index || !accepts(project, signature, other)),
    );
  return signatures.filter((signature, index) => !isCovered(signature, index));
}

/** The constructors that the class declares itself, overloads first. */
export function ownConstructorsOf(node: ClassNode): ts.ConstructorDeclaration[] {
  return node.members.filter(ts.isConstructorDeclaration);
}

/** Whether the class takes its constructor from a base that the compiler knows nothing about. */
export function inheritsUnknownConstructor(project: Project, node: ClassNode): boolean {
  const base = extendsOf(node);
  if (!base || ownConstructorsOf(node).length > 0) return false;
  const known = baseClassOf(project, node);
  if (known) return known !== node && inheritsUnknownConstructor(project, known);
  return (project.checker.getTypeAtLocation(base.expression).flags & ts.TypeFlags.Any) !== 0;
}

export function parameterOf({ valueDeclaration }: ts.Symbol): ts.ParameterDeclaration | undefined {
  return valueDeclaration && ts.isParameter(valueDeclaration) ? valueDeclaration : undefined;
}

export function mayBeOmitted(parameter: ts.ParameterDeclaration | undefined): boolean {
  return !!(parameter?.questionToken ?? parameter?.initializer ?? parameter?.dotDotDotToken);
}

/** Whether a function with the signature can stand for one with `wanted`. It may ignore the last arguments. */
export function canStandFor({ checker }: Project, signature: ts.Signature, wanted: ts.Signature): boolean {
  return signature.parameters.every((parameter, index) => {
    const argument = wanted.parameters[index];
    const [taken, given] = [parameterOf(parameter), argument && parameterOf(argument)];
    if (!argument) return !taken || mayBeOmitted(taken);
    return (
      !given?.dotDotDotToken === !taken?.dotDotDotToken &&
      (!taken || mayBeOmitted(taken) || !mayBeOmitted(given)) &&
      checker.isTypeAssignableTo(checker.getTypeOfSymbol(argument), checker.getTypeOfSymbol(parameter))
    );
  });
}

/** Whether every call that fits `given` also fits `overload`. */
export function accepts(project: Project, overload: ts.Signature, given: ts.Signature): boolean {
  return given.parameters.length <= overload.parameters.length && canStandFor(project, overload, given);
}
