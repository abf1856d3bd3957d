import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { isImplementationOf } from "../../engine/patterns/implementations";
import { nameOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import {
  type ClassNode,
  implementationsOf,
  instanceTypeOf,
  supertypesOf,
} from "../../engine/semantics/hierarchy";
import { referencesTo } from "../../engine/semantics/references";
import { canStandFor, constructSignaturesOf } from "../../engine/semantics/signatures";
import { isInJavaScript, refuse } from "../../engine/syntax/nodes";
import { addKey } from "./add-key";
import { argumentsFor, creatorOf } from "./arguments";
import { addEntry } from "./entry";
import { keyedFactoriesIn, type KeyedFactory } from "./factories";
import { requireAddable } from "./guards";
import { keyNamed } from "./keys";
import { declaresArguments, listingsOf } from "./listings";
import { computedKeyOf, reshape } from "./reshape";

/** The keyed factories whose products are of a type that the class has, whether they know it or not. */
export function keyedFactoriesFor(project: Project, node: ClassNode): KeyedFactory[] {
  const supertypes = supertypesOf(project, node).filter((type) => project.isEditable(type));
  const siblings = supertypes.flatMap((type) => implementationsOf(project, type));
  const method = instanceTypeOf(project, node)
    .getProperties()
    .find(({ flags }) => flags & ts.SymbolFlags.Method);
  // Without `implements`, the other classes can only be found by a member that they share.
  const alike =
    supertypes.length === 0 && method
      ? project
          .filesMentioning(method.name)
          .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
      : [];
  const files = new Set(
    [...siblings, ...alike]
      .flatMap((sibling) => referencesTo(project, sibling))
      .map((name) => name.getSourceFile()),
  );
  return [...files]
    .filter((file) => project.isEditable(file))
    .flatMap((file) => keyedFactoriesIn(project, file))
    .filter(({ types }) =>
      types.some((type) =>
        supertypes.length > 0 ? supertypes.includes(type) : isImplementationOf(project, node, type),
      ),
    );
}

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
  const isReshaped =
    supply !== "own" && !hasSameParameters(project, factory, node) && reshape(draft, factory, key, node);
  addKey(draft, factory, key, node, isReshaped);
  if (isReshaped) return;
  if (supply !== "own" && "missing" in supply) {
    const caller = computedKeyOf(project, factory);
    const detail = caller
      ? ` ${project.where(caller)} passes the same arguments for any key.`
      : " Add it to the factory's parameters first.";
    refuse(
      node,
      `\`${nameOf(node)}\` needs \`${supply.missing}\`, which \`${factory.name}\` is not given.${detail}`,
    );
  }
  addEntry(draft, factory, key, node, supply === "own" ? supply : supply.passed);
}

function supplyFor(
  project: Project,
  factory: KeyedFactory,
  node: ClassNode,
): "own" | ReturnType<typeof argumentsFor> {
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
    return "own";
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
