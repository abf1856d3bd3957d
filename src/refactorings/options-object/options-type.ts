import { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import type { Declared, Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { insertBefore } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { typeArgumentsTowards, typeBindingsOf } from "../../engine/codegen/printing/supertypes";
import { angled, typeParametersUsedBy } from "../../engine/codegen/signatures/type-parameters";
import { isTypeDeclaration, type TypeDeclaration } from "../../engine/semantics/hierarchy";
import { isInJavaScript, isStatic, statementOf } from "../../engine/syntax/nodes";
import { commentsIn, noComments } from "../../engine/transforms/named-arguments/list-comments";
import type { NamedParameter } from "../../engine/transforms/named-arguments/parameters";
import { docOf, docWith, type ParameterTag, parameterTagsOf, textOfDoc } from "./docs";
import { type Family, overloadsOf } from "./family";
import { holderOf, nameOf, parametersOf } from "./target";

/** The new type: an interface, or in JavaScript a typedef. */
export class OptionsType {
  private readonly declared: Declared;
  /** Those of the class and the function that the members mention. */
  private readonly typeParameters: readonly ts.TypeParameterDeclaration[];

  constructor(
    private readonly draft: Draft,
    private readonly family: Family,
    private readonly parameters: readonly NamedParameter[],
    destination: Destination,
    name: string,
  ) {
    this.declared = declare(draft, destination, name, "type");
    const ofFunction = ts.getEffectiveTypeParameterDeclarations(family.model);
    const owner = ownerOf(family.model);
    const outer = (owner ? ts.getEffectiveTypeParameterDeclarations(owner) : []).filter(
      ({ name: { text } }) => !ofFunction.some((other) => other.name.text === text),
    );
    const inScope = [...outer, ...ofFunction];
    const used = typeParametersUsedBy(
      parameters.map(({ key, type }) => `${key}: ${type};`).join("\n"),
      inScope,
    );
    this.typeParameters = inScope.filter((_, index) => used.includes(index));
  }

  /** The type as one signature of the family names it. */
  nameAt(signature: ts.SignatureDeclaration): string {
    const { draft, family } = this;
    const [from, to] = [ownerOf(signature), ownerOf(family.model)];
    const given = from && to && from !== to ? typeArgumentsTowards(draft, from, to, signature) : undefined;
    const inherited = given && to && typeBindingsOf(draft, to, given, signature);
    const typeArguments = this.typeParameters.map((parameter) => {
      const counterpart = signature.typeParameters?.[family.model.typeParameters?.indexOf(parameter) ?? -1];
      return inherited?.get(parameter) ?? (counterpart ?? parameter).name.text;
    });
    return refer(draft, this.declared, signature, "type") + angled(typeArguments);
  }

  add(): void {
    const { draft, family } = this;
    const { name, destination } = this.declared;
    const tags = [family.model, ...overloadsOf(draft.project, family.model), ...family.signatures].map(
      (signature) => ({
        parameters: parametersOf(signature),
        tags: parameterTagsOf(docOf(signature)),
      }),
    );
    const comments = commentsIn(family.model.parameters);
    const members = this.parameters.map(({ key, declaration, memberType, isOptional }, index) => {
      const described = tags.map((list) =>
        list.tags.filter(({ parameter }) => parameter === list.parameters[index]),
      );
      const firstTags = described.find(({ length }) => length > 0) ?? [];
      const { above, behind } = comments.get(declaration) ?? noComments;
      return { key, type: memberType, isOptional, tags: firstTags, comments: [...above, ...behind] };
    });
    const subject = nameOf(family.model);
    if (isInJavaScript(family.model)) {
      const data = {
        name,
        subject,
        templates: this.typeParameters.map(templateTag),
        properties: members.flatMap(propertyTags),
      };
      const code = draft.render("options-object/typedef", data, destination);
      draft.highlights.push(insertBefore(draft, statementOf(destination.near), code, { blankLine: true }));
      return;
    }
    const data = {
      name,
      subject,
      typeParameters: this.declaredTypeParameters(),
      members: members.map(interfaceMember),
    };
    addDeclarations(
      draft,
      destination,
      draft.render("options-object/interface", data, destination),
      "before",
    );
  }

  /** An interface takes no `const`, and no default ahead of a parameter without one. */
  private declaredTypeParameters(): string {
    const copy = (node: ts.Node): string => copyCode(this.draft, node, this.declared.destination);
    return angled(
      this.typeParameters.map(({ name, constraint, default: fallback }, index, all) => {
        const keepsDefault = fallback && all.slice(index).every((later) => later.default);
        return (
          name.text +
          (constraint ? ` extends ${copy(constraint)}` : "") +
          (keepsDefault ? ` = ${copy(fallback)}` : "")
        );
      }),
    );
  }
}

interface Member {
  readonly key: string;
  readonly type: string;
  readonly isOptional: boolean;
  readonly tags: readonly ParameterTag[];
  readonly comments: readonly string[];
}

function ownerOf(signature: ts.SignatureDeclaration): TypeDeclaration | undefined {
  const holder = holderOf(signature);
  const owner = ts.isTypeLiteralNode(holder.parent) ? holder.parent.parent : holder.parent;
  return isTypeDeclaration(owner) && !isStatic(holder) ? owner : undefined;
}

function interfaceMember({ key, type, isOptional, tags, comments }: Member): object {
  const docs = comments.filter((comment) => comment.startsWith("/**"));
  const texts = [
    ...tags.map(({ path, text }) => (path && text ? `- \`${path.slice(1)}\`: ${text}` : text)),
    ...docs.map(textOfDoc),
  ];
  const doc = docWith([...new Set(texts)].filter(Boolean).join("\n"));
  const remarks = comments.filter((comment) => !docs.includes(comment));
  return { key, type, isOptional, doc: [...remarks, doc].filter(Boolean).join("\n") };
}

function propertyTags({ key, type, isOptional, tags, comments }: Member): string[] {
  const tag = (name: string, of: string, isBracketed: boolean, text: string): string[] =>
    `@property {${of}} ${isBracketed ? `[${name}]` : name} ${text}`.trim().split("\n");
  const remarks = comments.map((comment) => comment.replace(/^\/[/*]+|\*\/$|@type\s*\{.*\}/g, "").trim());
  const description = [...tags.filter(({ path }) => !path).map(({ text }) => text), ...remarks].filter(
    Boolean,
  );
  return [
    ...tag(key, type, isOptional, description.join(" ")),
    ...tags
      .filter(({ path }) => path)
      .flatMap((part) => tag(key + part.path, part.type, part.isBracketed, part.text)),
  ];
}

function templateTag(parameter: ts.TypeParameterDeclaration): string {
  const constraint = ts.getEffectiveConstraintOfTypeParameter(parameter);
  return `@template ${constraint ? `{${constraint.getText()}} ` : ""}${parameter.name.text}`;
}
