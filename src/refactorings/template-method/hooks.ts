import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { pathOf } from "../../engine/syntax/nodes";
import { ExtractedFunction } from "../../engine/transforms/extract-function/extracted-function";
import type { Extraction } from "../../engine/transforms/extract-function/extraction";
import type { TypeParameters } from "./type-parameters";

/** An extracted function as an overridable method. */
export class Hook {
  private readonly extracted: ExtractedFunction;
  /** The first class, whose type parameters the base has too. */
  private readonly scope?: ts.Node;

  constructor(
    private readonly draft: Draft,
    private readonly extraction: Extraction,
    private readonly name: string,
    private readonly types: TypeParameters,
  ) {
    this.extracted = new ExtractedFunction(draft, extraction);
    this.scope = ts.findAncestor(extraction.fragments[0].parent, ts.isClassLike);
  }

  /** Whether a class that has no steps here need not implement it. */
  get isOptional(): boolean {
    const { fragments, outputs, exits } = this.extraction;
    const hasResult = outputs.length + exits.length > 0 || this.extracted.result.returnsValue;
    return !hasResult && fragments.some(({ code }) => code.length === 0);
  }

  /** Its call in the first class's method, as that reads at `at`. */
  callEdits(at: InsertionPoint, takenNames?: Set<string>, earlier?: readonly TextEdit[]): TextEdit[] {
    const { extracted } = this;
    const spell = this.types.sharedSpeller(at);

    const typeArguments = extracted.typeArguments(spell, this.scope);
    return extracted.callEdits(
      `this.${this.name}${typeArguments}(${extracted.arguments})`,
      spell,
      at,
      takenNames,
      earlier,
    );
  }

  /** What the `members` template takes for the base class. */
  declaration(at: InsertionPoint): object {
    const { extracted, isOptional, extraction } = this;
    const spell = this.types.sharedSpeller(at);
    const parameters = extracted
      .parameters(spell)
      .map((input) => (isOptional ? { ...input, name: `_${input.name}` } : input));

    const signature = extracted.head(this.name, parameters, extracted.resultType(spell), at, this.scope);
    return {
      signature: (isOptional && extraction.isGenerator ? "*" : "") + signature,
      isOptional,
      isAsync: extraction.isAsync,
    };
  }

  /** The method in one of the classes, unless that can do with the base's. */
  implementation(index: number, host: ClassNode): string | undefined {
    const { draft, extracted, isOptional } = this;
    const { fragments, isAsync, isGenerator } = this.extraction;
    if (isOptional && fragments[index]?.code.length === 0) return undefined;
    const spell = this.types.speller(host, index);
    const signature = extracted.head(
      this.name,
      extracted.parameters(spell, index),
      extracted.resultType(spell),
      host,
      this.scope,
    );
    const overrides = isOptional && !!draft.project.optionsOf(pathOf(host)).noImplicitOverride;
    const data = {
      signature: (isGenerator ? "*" : "") + signature,
      body: extracted.body(index, host),
      isAsync,
      overrides,
    };
    return draft.render("template-method/hook", data, host);
  }
}
