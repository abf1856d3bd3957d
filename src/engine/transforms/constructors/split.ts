import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { setAccessibility } from "../../codegen/edits/members";
import type { NestedEdits } from "../../codegen/edits/nested-edits";
import { isEditedAway } from "../../codegen/edits/orphans";
import { remove } from "../../codegen/edits/statements";
import { refer } from "../../codegen/imports/refer";
import { accessibilityOf } from "../../semantics/access";
import { qualified, referencesToMember } from "../../semantics/references";
import { declaredName } from "../../semantics/symbols";
import { indentAll } from "../../syntax/code";
import { instanceNamesFor } from "../../syntax/names";
import { contains, isInJavaScript, isWritten, modifierOf, pathOf } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { divide, type Division } from "./division";
import { FactoryBody } from "./factory-body";
import { type Constructor, definesFields, initialisedFieldsOf } from "./fields";
import { mayKeepInitialValue } from "./initialisers";
import { typeOfInput } from "./input-types";
import { InputValues } from "./input-values";
import { type ConstructorInput, constructorInputsOf, type FieldInput } from "./inputs";
import { accessesIn, isCallback } from "./instance-needs";
import { requireOneKeyOrder } from "./key-order";
import type { SpecialisedBody } from "./specialised-body";
import { StoringConstructor } from "./storing-constructor";

/** A constructor taken apart: one factory body for each specialised body, and a constructor that stores what they hand it. */
export class Split {
  readonly division: Division;
  private readonly inputs: readonly ConstructorInput[];
  private readonly unread: readonly FieldInput[];
  private readonly values: readonly InputValues[];
  private readonly storing: StoringConstructor;

  /** Refuses if the code cannot be divided. `nested` holds the rewritten sites, which move with it. */
  constructor(
    private readonly draft: Draft,
    private readonly owner: Constructor,
    bodies: readonly SpecialisedBody[],
    private readonly nested: NestedEdits,
  ) {
    const { project } = draft;
    this.division = divide(project, owner, bodies);
    this.inputs = constructorInputsOf(project, this.division);
    requireOneKeyOrder(project, this.division, this.inputs);
    this.unread = this.unreadFields();
    this.values = this.division.works.map(
      (work) => new InputValues(project, this.division, work, this.inputs),
    );
    this.storing = new StoringConstructor(draft, this.division, this.inputs, this.unread, this.values);
  }

  /** Turns the helpers static and takes the moved initial values away. Comes before any code is asked for. */
  adaptMembers(): void {
    const { draft, owner, nested } = this;
    for (const helper of this.division.helpers) {
      const start = (
        modifierOf(helper, ts.SyntaxKind.AsyncKeyword) ??
        helper.asteriskToken ??
        helper.name
      ).getStart();
      nested.add(helper, [{ start, end: start, text: "static " }]);
      for (const { parent } of referencesToMember(draft.project, helper))
        nested.add(helper, [
          substitution(
            (parent as ts.PropertyAccessExpression).expression,
            refer(draft, owner.parent, parent),
          ),
        ]);
      draft.note(`\`${declaredName(helper)}\` does not use the instance, and is static now.`);
    }
    for (const { declaration } of this.unread) {
      if (!declaration || ts.isParameter(declaration)) continue;
      if (ts.isPrivateIdentifier(declaration.name)) remove(draft, declaration);
      else setAccessibility(draft, declaration, "protected");
    }
    for (const field of this.division.initialised.filter(
      (initialised) => !isEditedAway(draft, initialised),
    )) {
      const isAheadOfOthers = initialisedFieldsOf(owner.parent).some(
        (initialisedField) =>
          initialisedField.pos > field.pos &&
          !this.division.initialised.includes(initialisedField) &&
          !isCallback(initialisedField.initializer),
      );
      // Where fields come to exist by assignment, its first value holds its place among the keys.
      if (
        isAheadOfOthers &&
        !definesFields(draft.project, owner.parent) &&
        mayKeepInitialValue(draft.project, field)
      )
        continue;
      const input = this.inputs.find((other) => other.kind === "field" && other.declaration === field);
      const type = input && !field.type ? typeOfInput(draft, input, owner) : "";
      const start = (field.type ?? field.questionToken ?? field.name).end;
      draft.splice(field.getSourceFile(), start, field.initializer.end, type && `: ${type}`);
    }
  }

  bodyOf(specialised: SpecialisedBody): string {
    const { draft, owner, storing } = this;
    const values = this.values.find(({ work }) => work.specialised === specialised);
    if (!values) throw new Error("The body is not one of this split.");
    const className = refer(draft, owner.parent, owner.body);
    const body = new FactoryBody(
      draft,
      values,
      instanceNamesFor(className),
      this.nested.within(owner.parent),
    );
    const passed = storing.parameters.flatMap(({ inputs: [input] }) => (input ? body.valueOf(input) : []));
    while (passed.at(-1) === "undefined" && storing.isOptional(passed.length - 1)) passed.pop();
    const properties = storing.properties.flatMap(({ name, inputs: [input] }) =>
      input ? body.propertyOf(input, name) : [],
    );
    if (properties.length > 0)
      passed.push(`{\n${indentAll(properties.join(",\n"), draft.styleAt(owner).indent)}\n}`);
    const typeArguments = owner.parent.typeParameters?.map(({ name }) => name.text).join(", ");
    return body.code(`new ${className}${typeArguments ? `<${typeArguments}>` : ""}(${passed.join(", ")})`);
  }

  /** Whether each factory would just hand its own parameters to the constructor. */
  get onlyForwards(): boolean {
    return this.values.every(
      ({ steps, work, locals, inlined, definitions }) =>
        locals.size + inlined.size + work.after.length === 0 &&
        steps.every(
          (step) =>
            step === this.division.superStep || definitions.some((definition) => definition.step === step),
        ),
    );
  }

  /** The variables of a constructor's template. */
  constructorParts(): { parameters: string; body: string } {
    return this.storing.parts(this.nested);
  }

  /**
   * Private fields that only the moved code read, where the compiler objects to those. A `#field` can go unnoticed.
   * Any other shows among the object's keys, so it stays and becomes protected.
   */
  private unreadFields(): FieldInput[] {
    const { project } = this.draft;
    if (!project.optionsOf(pathOf(this.owner)).noUnusedLocals) return [];
    const { works, initialised } = this.division;
    const moved = works.flatMap(({ specialised, before }) =>
      accessesIn(specialised, [...initialised, ...before]),
    );
    const isGone = ({ parent }: ts.Node): boolean =>
      moved.some((access) => access === parent) ||
      (contains(this.owner, parent) && !works.some(({ specialised }) => specialised.alive.has(parent)));
    return this.inputs
      .filter((input) => input.kind === "field")
      .filter(({ declaration }) => {
        if (!declaration || accessibilityOf(declaration) !== "private" || isInJavaScript(declaration))
          return false;
        const reads = referencesToMember(project, declaration).filter(
          (name) => ts.isBindingElement(name.parent) || (qualified(name) !== name && !isWritten(name.parent)),
        );
        return reads.length > 0 && reads.every(isGone);
      });
  }
}
