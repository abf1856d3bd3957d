import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";

/** Whether types from different classes mean the same, where each class has its own `T` and `this`. */
export function isSameType({ checker }: Project, a: ts.Type, b: ts.Type): boolean {
  if (a === b) return true;
  const [text, otherText] = [a, b].map((type) =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation),
  );
  const isAlike = checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a);
  const withoutNames = (code = ""): string => code.replace(/[\w$]+(?=\??:)/g, "");
  if (isAlike)
    return a.getCallSignatures().length > 0
      ? withoutNames(text) === withoutNames(otherText)
      : text === otherText;
  return text === otherText && mentionsTypeParameter(checker, a);
}

export function areSameTypes(project: Project, types: readonly ts.Type[]): boolean {
  return types.every((type) => isSameType(project, types[0] ?? type, type));
}

/** The types as they are, or without their literal values if that makes them agree. */
export function evenedOut(project: Project, types: readonly ts.Type[]): readonly ts.Type[] {
  const widened = types.map((type) => project.checker.getBaseTypeOfLiteralType(type));
  const isInferred = types.every((type) => !type.aliasSymbol && !(type.flags & ts.TypeFlags.EnumLiteral));
  const isWider = isInferred && (!areSameTypes(project, types) || types.every((type) => !type.isUnion()));
  return isWider && areSameTypes(project, widened) ? widened : types;
}

export function mentionsTypeParameter(checker: ts.TypeChecker, type: ts.Type, depth = 4): boolean {
  if (type.flags & ts.TypeFlags.Instantiable) return true;
  if (depth === 0) return false;
  const isLiteral = type.symbol?.name.startsWith("__") ?? false;
  const parts = [
    ...(type.isUnionOrIntersection() ? type.types : []),
    ...(type.aliasTypeArguments ?? (type as ts.TypeReference).typeArguments ?? []),
    ...(isLiteral ? type.getProperties().map((getProperty) => checker.getTypeOfSymbol(getProperty)) : []),
    ...type
      .getCallSignatures()
      .flatMap((getCallSignature) => [
        getCallSignature.getReturnType(),
        ...getCallSignature.parameters.map((symbol) => checker.getTypeOfSymbol(symbol)),
      ]),
  ];
  return parts.some((part) => mentionsTypeParameter(checker, part, depth - 1));
}

/** For all, the one type that has the others' values too, where they differ only in `null` and `undefined`. */
export function widest(project: Project, types: readonly ts.Type[]): readonly ts.Type[] {
  const wide = types.find((type) => types.every((other) => project.checker.isTypeAssignableTo(other, type)));
  const isAlike = areSameTypes(
    project,
    types.map((type) => type.getNonNullableType()),
  );
  return wide && isAlike ? types.map(() => wide) : types;
}
