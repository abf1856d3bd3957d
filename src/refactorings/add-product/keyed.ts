import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { valueOfKey } from "../../engine/patterns/factories/entries";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { Project } from "../../engine/project/project";
import { callAt, mentionsOfFunction } from "../../engine/semantics/callees";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { isImportOrAlias } from "../../engine/semantics/references";
import { canStandFor, constructSignaturesOf } from "../../engine/semantics/signatures";
import { subjectName } from "../../engine/semantics/symbols";
import { contains, isFunctionNode, isInJavaScript, refuse } from "../../engine/syntax/nodes";
import { addKey, addKeyTypes } from "./add-key";
import { argumentsFor, creatorOf } from "./arguments";
import { addEntry } from "./entry";
import { requireAddable } from "./guards";
import { keyNamed } from "./keys";
import { declaresArguments, listingsOf } from "./listings";
import { asPositionalSwitch, widenSwitch } from "./positional";
import { regenerateRegistry } from "./registry";

export function addToKeyedFactory(
  draft: Draft,
  factory: KeyedFactory,
  node: ClassNode,
  keyText: string,
): void {
  const { project } = draft;
  const key = keyNamed(project, factory, keyText);
  requireAddable(project, factory, node, key);
  const supply = supplyFor(project, factory, node);

  const positional = asPositionalSwitch(project, factory);
  const mayWiden =
    listingsOf(project, factory).overloads.length > 0 ||
    (isGenerated(factory) && !computedKeyOf(project, factory));
  const construction = positional && mayWiden && widenSwitch(draft, factory, positional, key, node);
  if (construction) {
    addKey(draft, factory, key);
    return addEntry(draft, factory, key, node, { construction });
  }
  const isRegenerated =
    supply !== "forwarded" &&
    !hasSameParameters(project, factory, node) &&
    regenerateRegistry(draft, factory, key, node);
  addKey(draft, factory, key);
  if (isRegenerated) return;
  addKeyTypes(draft, factory, key, node);
  if (supply !== "forwarded" && "missing" in supply) {
    const caller = computedKeyOf(project, factory);
    const detail = caller
      ? ` ${project.where(caller)} passes the same arguments for any key.`
      : " Add it to the factory's parameters first.";
    refuse(
      node,
      `\`${subjectName(node)}\` needs \`${supply.missing}\`, which \`${factory.name}\` is not given.${detail}`,
    );
  }
  addEntry(draft, factory, key, node, supply);
}

/** Each key of a generated factory takes just its product's arguments, and so should a new one. */
function isGenerated({ holder }: KeyedFactory): boolean {
  const code = holder.getText();
  // It ends with the error for unknown keys, or with a fallback that has a key as well.
  return (
    /Expected one of: \$\{/.test(code) ||
    /\bcase [^\n]*:\s*default:|\bdefault:\s*return [\w$.]*create/.test(code)
  );
}

/** A call that does not name its key, and so relies on all keys taking the same arguments. */
function computedKeyOf(project: Project, { holder }: KeyedFactory): ts.Node | undefined {
  return (isFunctionNode(holder) ? mentionsOfFunction(project, holder) : []).find((mention) => {
    const key = callAt(mention)?.arguments[0];
    const isUse =
      !contains(holder, mention) && !(ts.isIdentifier(mention) && isImportOrAlias(project, mention));
    return isUse && (!key || valueOfKey(project, key) === undefined);
  });
}

function supplyFor(
  project: Project,
  factory: KeyedFactory,
  node: ClassNode,
): "forwarded" | ReturnType<typeof argumentsFor> {
  const { entries } = factory;
  const forwards = ({ construction }: (typeof entries)[number]): boolean =>
    construction.getText().startsWith("Reflect.construct(") ||
    (ts.isCallOrNewExpression(construction) && !!construction.arguments?.some(ts.isSpreadElement));
  const owner = entries[0].subject && ts.findAncestor(entries[0].node, ts.isFunctionLike);
  const hasRest = !!owner?.parameters.some(({ dotDotDotToken }) => dotDotDotToken);
  const creators = new Set(
    entries.flatMap(
      (entry) =>
        creatorOf(entry)
          ?.parameters.map((parameter) => parameter.name.getText())
          .join() ?? [],
    ),
  );
  const declared = declaresArguments(listingsOf(project, factory));
  if (
    owner
      ? hasRest && (declared || entries.some(forwards))
      : creators.size > 0 && (declared || (isInJavaScript(node) && creators.size > 1))
  )
    return "forwarded";
  const [signature] = constructSignaturesOf(project, node);
  if (ts.isCallOrNewExpression(entries[0].construction) || !signature)
    return argumentsFor(project, factory, node);
  const fits =
    declared ||
    isInJavaScript(node) ||
    entries.some(({ product }) =>
      constructSignaturesOf(project, product).some((wanted) => canStandFor(project, signature, wanted)),
    );
  return fits ? { passed: [] } : { missing: signature.parameters.at(-1)?.name ?? "other arguments" };
}

function hasSameParameters(project: Project, { entries }: KeyedFactory, node: ClassNode): boolean {
  const textOf = (classNode: ClassNode): string =>
    constructSignaturesOf(project, classNode)
      .map((signature) => project.checker.signatureToString(signature).replace(/\): [^)]*$/, ""))
      .join();
  return textOf(node) === textOf(entries[0].product);
}
