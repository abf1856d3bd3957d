import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { printType } from "../../engine/codegen/printing/print-type";
import { sharedSupertype } from "../../engine/semantics/hierarchy";
import { descendants, refuse } from "../../engine/syntax/nodes";
import type { TypeSpeller } from "../../engine/transforms/extract-function/result";
import { typeCode } from "../../engine/transforms/extract-function/types";
import { areSameTypes, isSameType, widest } from "./shared-types";
import type { Methods } from "./siblings";

/** Spells a type that each class has: as it is, or as a type parameter of the base class where they differ. */
export class TypeParameters {
  private readonly parameters: {
    readonly name: string;
    readonly types: readonly ts.Type[];
    bound?: ts.Type;
  }[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly methods: Methods,
  ) {}

  speller(at: InsertionPoint, index: number): TypeSpeller {
    return (types, _, variable) =>
      types[index] ? this.print(types[index], at, variable?.declarations[index]) : "void";
  }

  sharedSpeller(at: InsertionPoint): TypeSpeller {
    return (types, name, variable) => {
      const widened = widest(this.draft.project, types);
      const isSame = areSameTypes(this.draft.project, widened);
      return isSame ? this.speller(at, 0)(widened, name, variable) : this.shared(widened, name, at);
    };
  }

  /** A generic type is spelled as the classes spell it, without the type arguments that have defaults. */
  print(type: ts.Type, at: InsertionPoint, declaration?: ts.Node): string {
    const { checker } = this.draft.project;
    const isItsName = (node: ts.TypeReferenceNode): boolean =>
      !node.typeArguments &&
      node.typeName.getText() === type.symbol.name &&
      checker.getTypeFromTypeNode(node) === type;
    const isGeneric = !!(type as ts.TypeReference).typeArguments?.length;
    const written =
      isGeneric &&
      type.symbol &&
      this.methods.flatMap(({ parent }) => descendants(parent, ts.isTypeReferenceNode)).find(isItsName);
    return written ? copyCode(this.draft, written, at) : typeCode(this.draft, type, at, declaration);
  }

  /** As the base class spells it. `preferred` is what the value is called. */
  shared(types: readonly ts.Type[], preferred: string, at: InsertionPoint, bound?: ts.Type): string {
    const { project } = this.draft;
    const [first] = types;
    if (!first || areSameTypes(project, types)) return first ? this.print(first, at) : "void";
    const wrapped = this.sharedInside(types, preferred, at);
    if (wrapped) return wrapped;
    const known = this.parameters.find((parameter) =>
      parameter.types.every((type, index) => isSameType(project, type, types[index] ?? type)),
    );
    if (known) {
      known.bound ??= bound;
      return known.name;
    }
    const declared = this.methods.flatMap((method) => [
      ...(method.typeParameters ?? []),
      ...(method.parent.typeParameters ?? []),
    ]);
    const isTaken = (name: string): boolean =>
      declared.some((typeParameter) => typeParameter.name.text === name) ||
      this.parameters.some((parameter) => parameter.name === name);
    const word = pascalCase(preferred);
    const name =
      [`T${word}`, `T${word}Type`, `TOwn${word}`].find((candidate) => !isTaken(candidate)) ??
      refuse(
        this.methods[0],
        `The base class would need several type parameters for \`${preferred}\`. Name fewer siblings with \`--with\`.`,
      );
    this.parameters.push({ name, types, bound });
    return name;
  }

  /** `TRow[]` or `TRow | undefined`, where the types differ only inside. */
  private sharedInside(types: readonly ts.Type[], preferred: string, at: InsertionPoint): string | undefined {
    const { checker } = this.draft.project;
    if (types.every((type) => checker.isArrayType(type) && type.symbol.name === "Array")) {
      const items = types.flatMap((type) => checker.getTypeArguments(type as ts.TypeReference));
      const item = this.shared(items, preferred.replace(/(?<!s)s$/, ""), at);
      return item.includes("|") ? `(${item})[]` : `${item}[]`;
    }
    const absencesIn = (type: ts.Type): string =>
      (type.isUnion() ? type.types : [])
        .filter(({ flags }) => flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null))
        .map((absence) => ` | ${checker.typeToString(absence)}`)
        .join("");
    const [absences, others] = new Set(types.map(absencesIn));
    if (!absences || others !== undefined) return undefined;
    return (
      this.shared(
        types.map((type) => type.getNonNullableType()),
        preferred,
        at,
      ) + absences
    );
  }

  /** The type parameters, as the base class declares them. */
  declared(at: InsertionPoint): string[] {
    return this.parameters.map(({ name, types, bound = sharedSupertype(this.draft.project, types) }) => {
      return bound ? `${name} extends ${printType(this.draft, bound, at)}` : name;
    });
  }

  /** The type arguments of one class. */
  passed(index: number, at: InsertionPoint): string[] {
    return this.parameters.flatMap(({ types }) => (types[index] ? this.print(types[index], at) : []));
  }
}
