import { ts } from "ts-morph";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { prefixesInterfaces, wordsOf } from "../../engine/codegen/signatures/names";
import { layerPrefixOf } from "../../engine/patterns/products/names";
import { accessibilityOf, isVisibleOutside } from "../../engine/semantics/access";
import { publishingEntryOf } from "../../engine/semantics/publication";
import { subjectName } from "../../engine/semantics/symbols";
import { nameOption } from "../../engine/session/declaration-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { upperFirst } from "../../engine/syntax/names";
import { isInJavaScript, nameText, pathOf, refuse, statementOf } from "../../engine/syntax/nodes";
import { namedParametersOf } from "../../engine/transforms/named-arguments/parameters";
import { callersOf } from "./callers";
import { familyOf, isMember } from "./family";
import { adaptCallback, passOptions } from "./objects";
import { OptionsType } from "./options-type";
import { takeOptions } from "./parameter-list";
import { holderOf, isOnLongList, nameOf, signatureAtCursor } from "./target";

interface Options {
  readonly name: string;
}

export const optionsObject = defineRefactoring<ts.SignatureDeclaration, Options>({
  id: "options-object",
  title: "Introduce Options Object",
  kind: "rewrite",
  summary: "Turns a long parameter list into one named type, so that every call names its values.",
  offeredAt: isOnLongList,
  findTarget: signatureAtCursor,
  options: {
    name: nameOption(
      {
        title: "Type name",
        description: "The name of the new type.",
        default:
          "the class's or function's name with `Options`; with `Params` where options are among the parameters",
      },
      ({ project, target }) =>
        preferredNames(target).map((name) =>
          prefixesInterfaces(project, target) && !isInJavaScript(target) ? `I${name}` : name,
        ),
    ),
  },
  plan(target, { name }, draft) {
    const { project } = draft;
    const family = familyOf(project, target);
    const { model } = family;
    const { sites, callbacks } = callersOf(project, family);
    const near = statementOf(model);
    const isExported = isVisibleOutside(project, near) && !isPrivate(model);
    const destination = destinationAt(project, pathOf(model), near, isExported);
    const signature =
      project.checker.getSignatureFromDeclaration(model) ?? refuse(model, "Its signature is not known.");
    const parameters = namedParametersOf(draft, signature, sites, destination);

    const nested = new NestedEdits();
    for (const callback of callbacks) nested.add(callback.node, [adaptCallback(callback, parameters)]);
    const siteAt = new Map(sites.map((site) => [site.node, site]));
    for (const node of innermostFirst([...siteAt.keys()])) {
      const site = siteAt.get(node);
      if (site) nested.add(node, passOptions(draft, site, parameters, nested));
    }
    draft.rewrittenSites.push(...siteAt.keys(), ...callbacks.map(({ node }) => node));

    const isTyped =
      [model, ...siteAt.keys()].some((node) => !isInJavaScript(node)) ||
      model.parameters.some(
        (parameter) => ts.getJSDocParameterTags(parameter).length > 0 || ts.getJSDocType(parameter),
      );
    const type = isTyped ? new OptionsType(draft, family, parameters, destination, name) : undefined;
    type?.add();
    for (const member of family.signatures) takeOptions({ draft, family, parameters, type, nested }, member);
    nested.applyTo(draft);
    notePublication(draft, model, name);
  },
});

function preferredNames(target: ts.SignatureDeclaration): string[] {
  const holder = holderOf(target);
  const prefix = layerPrefixOf(nameOf(target));
  const stem = upperFirst(
    nameOf(target)
      .slice(prefix.length)
      .replace(/^[#_]+/, ""),
  );
  // In a long name, a verb such as `get` adds nothing.
  const isLong = wordsOf(stem).length > 3 && !ts.isConstructorDeclaration(holder);
  const stems = [
    ...(isLong ? [stem.replace(/^(Get|Create|Make|Build)(?=\p{Lu})/u, "")] : []),
    stem,
    ...(isMember(holder) && nameText(holder.parent) ? [subjectName(holder.parent) + stem] : []),
  ];
  const hasOptions = target.parameters.some((parameter) => /opt(ion)?s$/i.test(nameText(parameter) ?? ""));
  const suffixes = hasOptions ? ["Params", "Arguments"] : ["Options", "Params"];
  return suffixes.flatMap((suffix) =>
    stems.map((start) => (start.startsWith(prefix) ? "" : prefix) + start + suffix),
  );
}

function isPrivate(model: ts.SignatureDeclaration): boolean {
  return accessibilityOf(holderOf(model) as ts.Declaration) === "private";
}

function notePublication(draft: Draft, model: ts.SignatureDeclaration, name: string): void {
  const { project } = draft;
  const holder = holderOf(model);
  const published = isMember(holder) || ts.isConstructorDeclaration(holder) ? holder.parent : holder;
  const entry = isPrivate(model) ? undefined : publishingEntryOf(project, published);
  if (entry) {
    draft.note(
      `\`${nameOf(model)}\` is published through ${project.shown(entry)}, so this is a breaking change for the package's users. Export \`${name}\` to them too.`,
    );
  }
}
