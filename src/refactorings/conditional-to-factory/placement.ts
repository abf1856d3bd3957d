import { ts } from "ts-morph";
import { type Destination, destinationAt } from "../../engine/codegen/edits/destination";
import { defaultPathFor } from "../../engine/codegen/edits/file-names";
import type { Project } from "../../engine/project/project";
import { isBuiltIn } from "../../engine/semantics/built-ins";
import { isLocalDeclaration } from "../../engine/semantics/captures";
import { loadEffectOf } from "../../engine/semantics/load-effects";
import { moduleSyntaxOf } from "../../engine/semantics/module-syntax";
import { declarationAt } from "../../engine/semantics/symbols";
import { bindingsOf } from "../../engine/syntax/imports";
import { isInJavaScript, isWithin, pathOf, refuse, statementOf } from "../../engine/syntax/nodes";
import { needsOwnFile } from "../../engine/transforms/branching/helpers";
import { filesLoadedFor } from "../../engine/transforms/products/sites";
import { classesOf, type Occurrences } from "./copies";
import { factoryAround } from "./in-place";
import { freeNamesOf, type Occurrence } from "./inputs";
import { commonSupertypes, resultTypes } from "./result";
import { typeOfInput } from "./signature";

/** The choice's own file, unless other files need the factory or it rids this one of a whole family. Then a new one beside the interface. */
export function defaultPath(project: Project, occurrences: Occurrences, names: readonly string[]): string {
  const [{ choice, methodOf }] = occurrences;
  const file = choice.nodes[0].getSourceFile();
  const isAlone = occurrences.every((occurrence) => occurrence.choice.nodes[0].getSourceFile() === file);
  const localTypes = declarationsOfTypes(project, occurrences).filter(
    (declaration) => declaration.getSourceFile() === file,
  );
  const staysInFile =
    methodOf !== undefined ||
    isLocal(project, occurrences) ||
    moduleSyntaxOf(project, file) === "script" ||
    usesOwnFile(project, occurrences[0]) ||
    filesLoadedFor(project, classesOf(project, choice)).has(file.fileName) ||
    (isAlone && (localTypes.length > 0 || !belongsWithProducts(project, occurrences[0])));
  return defaultPathFor(project, staysInFile ? file : modelOf(project, occurrences[0]), names, {
    named: [],
    staysInFile,
  });
}

/** In the choice's own file the factory stands above the declaration that holds the choice. */
export function destinationOf(project: Project, occurrences: Occurrences, path: string): Destination {
  const [{ choice, methodOf }] = occurrences;
  const [start] = choice.nodes;
  const file = start.getSourceFile();
  const isBound = isLocal(project, occurrences);
  if (path !== file.fileName) {
    if (methodOf)
      refuse(start, "The choice uses private members, so its factory has to be a method of its class.");
    if (isBound)
      refuse(
        start,
        "The choice needs a class, type or variable of its own block, so its factory has to stay there.",
      );
    return destinationAt(project, path, modelOf(project, occurrences[0]));
  }
  const outermost = ts.findAncestor(
    start,
    ({ parent }) => ts.isSourceFile(parent) || ts.isModuleBlock(parent),
  );
  // Importing a program's entry point for its factory would run the program.
  const isShared =
    occurrences.some((occurrence) => pathOf(occurrence.choice.nodes[0]) !== path) &&
    (!loadEffectOf(project, file) || usesOwnFile(project, occurrences[0]));
  return destinationAt(
    project,
    path,
    isBound ? statementOf(start) : (outermost ?? start),
    isShared && !isBound,
  );
}

/** Whether it picks among three or more classes of one type, and needs nothing that their own files do not have. */
function belongsWithProducts(project: Project, occurrence: Occurrence): boolean {
  const { choice } = occurrence;
  const classes = classesOf(project, choice);
  const types = commonSupertypes(project, choice);
  const files = new Set([...classes, ...types].map(pathOf));
  const isAtHand = (name: ts.Identifier): boolean => {
    const declaration = declarationAt(project, name);
    return (
      !declaration ||
      isWithin(choice.moved, declaration) ||
      ts.isEnumDeclaration(declaration) ||
      files.has(pathOf(declaration)) ||
      isBuiltIn(project, name)
    );
  };
  return classes.length > 2 && types.length > 0 && freeNamesOf(occurrence).every(isAtHand);
}

/** A note for a factory beside a function that now does nothing but call it. */
export function doubtAbout(occurrences: Occurrences, path: string): string | undefined {
  const [{ choice }, copy] = occurrences;
  const keepsArm = [...choice.roles.values()].some(({ kind }) => kind === "stays");
  const owner =
    copy || keepsArm || path !== pathOf(choice.nodes[0]) ? undefined : factoryAround(choice)?.name;
  return (
    owner &&
    `\`${owner}\` already was the factory, and now only calls the new one. \`--file\` moves the choice to a module of its own.`
  );
}

function modelOf(project: Project, { choice }: Occurrence): ts.Node {
  const [start] = choice.nodes;
  const { workspace } = project;
  const fits = (node: ts.Node): boolean =>
    project.isEditable(node) &&
    !node.getSourceFile().isDeclarationFile &&
    isInJavaScript(node) === isInJavaScript(start) &&
    workspace.packageOf(pathOf(node)) === workspace.packageOf(pathOf(start));
  return (
    [...commonSupertypes(project, choice), ...classesOf(project, choice)].find(fits) ?? start.getSourceFile()
  );
}

function isLocal(project: Project, occurrences: Occurrences): boolean {
  return (
    occurrences[0].isBoundToBlock ||
    declarationsOfTypes(project, occurrences).some(
      (declaration) => !ts.isTypeParameterDeclaration(declaration) && isLocalDeclaration(declaration),
    )
  );
}

/** Whether the code names a class, function or variable of its own file that is not passed to the factory. */
function usesOwnFile(project: Project, occurrence: Occurrence): boolean {
  const { moved, nodes } = occurrence.choice;
  const imported = bindingsOf(nodes[0].getSourceFile()).map(({ local }) => local.parent);
  return needsOwnFile(project, freeNamesOf(occurrence), [...moved, ...imported]);
}

/** The named types that the factory's signature is made of. */
function declarationsOfTypes(project: Project, occurrences: Occurrences): ts.Declaration[] {
  const [first] = occurrences;
  const { choice, inputs } = first;
  if (isInJavaScript(choice.nodes[0])) return [];
  const types = new Set([
    ...inputs.map((input) => typeOfInput(project, first, input)),
    ...resultTypes(project, occurrences),
  ]);
  for (const type of types) {
    const isReference = ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0;
    const parts = type.aliasSymbol
      ? (type.aliasTypeArguments ?? [])
      : type.isUnionOrIntersection()
        ? type.types
        : isReference
          ? project.checker.getTypeArguments(type as ts.TypeReference)
          : [];
    for (const part of parts) types.add(part);
  }
  const named = ts.SymbolFlags.Type & ~ts.SymbolFlags.TypeLiteral & ~ts.SymbolFlags.TypeParameter;
  return [...types].flatMap(({ aliasSymbol, symbol }) => {
    const typeSymbol = aliasSymbol ?? (symbol as ts.Symbol | undefined);
    return typeSymbol && typeSymbol.flags & named ? (typeSymbol.declarations?.[0] ?? []) : [];
  });
}
