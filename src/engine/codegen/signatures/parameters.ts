import { ts } from "ts-morph";
import { freeName, isDeclarationName } from "../../syntax/names";

export function parameterOf({ valueDeclaration }: ts.Symbol): ts.ParameterDeclaration | undefined {
  return valueDeclaration && ts.isParameter(valueDeclaration) ? valueDeclaration : undefined;
}

/** A pattern gets a name, and the underscore of an unused parameter goes, unless a type names that parameter. */
export function parameterNames({ parameters, declaration }: ts.Signature): string[] {
  const taken = new Set(parameters.map(({ name }) => name));
  return parameters.map((symbol) => {
    const pattern = parameterOf(symbol)?.name;
    if (pattern && !ts.isIdentifier(pattern)) {
      const name = freeName(ts.isArrayBindingPattern(pattern) ? "values" : "options", (preferred) =>
        taken.has(preferred),
      );
      taken.add(name);
      return name;
    }
    const plain = symbol.name.replace(/^_+/, "");
    const isNamedInType = /\b(typeof|asserts|is) /.test(declaration?.getText() ?? "");
    if (isNamedInType || !isDeclarationName(plain) || taken.has(plain)) return symbol.name;
    taken.add(plain);
    return plain;
  });
}
