import { pascalCase } from "change-case";
import type { ts } from "ts-morph";
import type { Draft } from "../../engine/edit/draft";
import type { Spot } from "../../engine/edit/home";
import { printType } from "../../engine/edit/print-type";
import { freeName } from "../../engine/syntax/names";
import { areSameTypes, isSameType, sharedSupertype } from "./shared-types";

/** Spells a type that each class has: as it is, or as a type parameter of the base class where they differ. */
export class TypeNames {
  private readonly parameters: { readonly name: string; readonly types: readonly ts.Type[] }[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly takenNames: readonly string[],
  ) {}

  /** As the base class spells it. `wish` is what the value is called. */
  shared(types: readonly ts.Type[], wish: string, at: Spot): string {
    const { project } = this.draft;
    const [first] = types;
    if (!first || areSameTypes(project, types)) return first ? printType(this.draft, first, at) : "void";
    const known = this.parameters.find((own) =>
      own.types.every((type, index) => isSameType(project, type, types[index] ?? type)),
    );
    if (known) return known.name;
    const isTaken = (name: string): boolean =>
      this.takenNames.includes(name) || this.parameters.some((own) => own.name === name);
    const name = freeName(`T${pascalCase(wish)}`, isTaken);
    this.parameters.push({ name, types });
    return name;
  }

  /** The type parameters, as the base class declares them. */
  declared(at: Spot): string[] {
    return this.parameters.map(({ name, types }) => {
      const bound = sharedSupertype(this.draft.project, types);
      return bound ? `${name} extends ${printType(this.draft, bound, at)}` : name;
    });
  }

  /** The type arguments of one class. */
  passed(index: number, at: Spot): string[] {
    return this.parameters.flatMap(({ types }) =>
      types[index] ? printType(this.draft, types[index], at) : [],
    );
  }
}
