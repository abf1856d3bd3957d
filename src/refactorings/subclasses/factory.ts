import { ts } from "ts-morph";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import {
  addMembers,
  lastOfHead,
  publicKeywordIn,
  setAccessibility,
} from "../../engine/codegen/edits/members";
import { constantCode } from "../../engine/codegen/printing/constants";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { constructionOf } from "../../engine/codegen/signatures/construction";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import type { Constant } from "../../engine/patterns/branching/constants";
import type { TypeCode } from "../../engine/patterns/type-codes";
import { usesOf } from "../../engine/semantics/class-uses";
import { constructorLimits, describeLimit } from "../../engine/semantics/constructor-access";
import { constructSignaturesOf } from "../../engine/semantics/signatures";
import { isInJavaScript, refuse } from "../../engine/syntax/nodes";
import type { Family } from "../../engine/transforms/branching/family";
import { rejectionCode } from "../../engine/transforms/branching/lookup";
import { removeMovedDocs, withoutProse } from "../../engine/transforms/constructor-docs";

/** Adds the static method that picks a subclass, and closes the constructor to all but those. */
export function addFactory(
  draft: Draft,
  { host, parameter, property }: TypeCode,
  { fallback, rejection }: Family,
  subclasses: readonly { readonly name: string; readonly values: readonly Constant[] }[],
  name: string,
  destination: Destination,
): void {
  const { project } = draft;
  const constructor = parameter.parent as ts.ConstructorDeclaration;
  const [signature, overload] = constructSignaturesOf(project, host);
  const documented = constructionOf(draft, host, host);
  const passed = signature && forwardedParameters(draft, signature, host, [documented.className]);
  const given = passed?.[constructor.parameters.indexOf(parameter)];
  if (!given || overload || signature?.declaration !== constructor || documented.passed === "...args")
    refuse(constructor, "The constructor has no single list of parameters for a factory to repeat.");
  if (parameter.initializer && !given.defaultValue)
    refuse(parameter, "The factory could not work out this default without the constructor doing it again.");

  const limits = isInJavaScript(host) ? [] : constructorLimits(project, host, usesOf(project, host).sites);
  const published = limits.find(({ kind }) => kind === "published");
  if (published)
    draft.note(
      `Code outside the project has to call \`${name}\` too: ${describeLimit(project, host, published)}.`,
    );
  const isClosed =
    !isInJavaScript(host) && !limits.some(({ kind }) => kind === "tested" || kind === "typeQuery");
  if (isClosed) setAccessibility(draft, constructor, "protected");

  const key = property ? `${given.name}.${property}` : given.name;
  const typeArguments = typeParametersOf(draft, host.typeParameters, host).passed;
  const code = draft.render(
    "subclasses/factory",
    {
      ...(isClosed ? documented : withoutProse(documented, isInJavaScript(host))),
      name,
      modifier: publicKeywordIn(host),
      key,
      cases: subclasses.map((subclass) => ({
        keys: subclass.values.map((value) => constantCode(draft, value, host)),
        construction: `new ${subclass.name}${typeArguments}(${documented.passed})`,
      })),
      hasFallback: !!fallback,
      rejection: rejection ? rejectionCode(draft, rejection, key, destination, []) : "",
      rejectionDeclares: !!rejection?.statements.some(ts.isVariableStatement),
    },
    host,
  );
  if (isClosed) removeMovedDocs(draft, host, code);
  addMembers(draft, host, code, lastOfHead(host));
}
