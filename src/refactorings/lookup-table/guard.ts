import { pascalCase } from "change-case";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { printType } from "../../engine/codegen/printing/print-type";
import { nounOf } from "../../engine/patterns/branching/branchings";
import type { ValueChoice } from "../../engine/patterns/value-choices";
import { freeName, isDeclarationName } from "../../engine/syntax/names";
import { nameText, unwrap } from "../../engine/syntax/nodes";
import type { Keys, KeyTypes } from "./keys";

/** A function that tells whether the table has a key, and narrows as the tests did. */
export interface Guard {
  readonly name: string;
  readonly parameter: string;
  readonly parameterType: string;
  readonly narrowedType: string;
  /** The key, in that function. */
  readonly key: string;
}

export function guardOf(
  draft: Draft,
  { key }: ValueChoice,
  { guarded, isSubset }: Keys,
  { ofKey, ofTable }: KeyTypes,
  at: Destination,
): Guard | undefined {
  if (!guarded) return undefined;
  const { project } = draft;
  const noun = nounOf(unwrap(guarded).getText());
  const parameter = isDeclarationName(noun) ? noun : "value";
  const names = ["Known", "Listed", "Handled"].map((word) => `is${word}${pascalCase(noun)}`);
  const name = freeName(names, (other) => isNameTaken(project, other, key));
  if (guarded === key)
    return { name, parameter, parameterType: ofKey, narrowedType: ofTable, key: parameter };
  const property = nameText(unwrap(key));
  const parameterType = printType(draft, project.checker.getTypeAtLocation(guarded), at);
  const narrowedType = isSubset ? `Extract<${parameterType}, { ${property}: ${ofTable} }>` : parameterType;
  return { name, parameter, parameterType, narrowedType, key: `${parameter}.${property}` };
}
