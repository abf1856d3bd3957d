import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { hiddenMemberUses, isImportable } from "../../engine/semantics/access";
import { callAt } from "../../engine/semantics/callees";
import { isLocalDeclaration, type Local } from "../../engine/semantics/captures";
import {
  commute,
  effectsOf,
  isDroppable,
  isMovableInTime,
  isRepeatable,
} from "../../engine/semantics/effects";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { declarationAt, localSymbolAt } from "../../engine/semantics/symbols";
import { isErased, isScopeLookup } from "../../engine/syntax/identifiers";
import { bindingsOf } from "../../engine/syntax/imports";
import {
  contains,
  descendants,
  enclosingFunction,
  isAmbient,
  isConst,
  isThis,
  isWithin,
  isWritten,
  nameText,
  refuse,
  someDescendant,
  thisOwnerOf,
} from "../../engine/syntax/nodes";
import { isConditionalIn } from "../../engine/syntax/operands";
import {
  type Extraction,
  extractionOf,
  isValueDeclaration,
} from "../../engine/transforms/extract-function/extraction";
import type { Fragment } from "../../engine/transforms/extract-function/fragment";
import { groupedByText, typeAtStart } from "../../engine/transforms/extract-function/narrowing";
import { explain, obstaclesTo, sharedUseOf } from "../../engine/transforms/extract-function/obstacles";
import type { ConstructionChoice } from "./choice";
import { codeBefore, isSetForOthers, leadingAwaitOf, movedFragmentOf, placeOfChoice } from "./movable";

/** The reads of a value that the factory takes as a parameter: a variable, `this`, or a property of either. */
export type Input = readonly [ts.Expression, ...ts.Expression[]];

/** One place where a choice is made. */
export interface Occurrence {
  readonly choice: ConstructionChoice;
  readonly extraction: Extraction;
  /** In the order of the factory's parameters. */
  readonly inputs: readonly Input[];
  /** Set if the code needs what only a method of this class can reach. */
  readonly methodOf?: ClassNode;
  /** Whether it needs a type or shares a variable of its block, so that the factory has to be declared there. */
  readonly isBoundToBlock: boolean;
}

/** `splitObjects` passes each property that is read, where otherwise an object that gives several is passed whole. */
export function occurrenceOf(
  project: Project,
  choice: ConstructionChoice,
  splitObjects: boolean,
  staysInFile = false,
): Occurrence {
  const fragment = movedFragmentOf(project, choice);
  const { captures } = fragment;
  const extraction = extractionOf(project, [fragment]);
  const reader = new InputReader(project, choice, splitObjects);
  const awaited = leadingAwaitOf(project, choice);
  const moving = (uses: readonly ts.Node[]): ts.Expression[] =>
    uses.filter(ts.isExpression).filter((use) => !awaited || !contains(awaited, use));
  const isDeclaredInside = ({ declaration }: Local): boolean =>
    ts.isTypeParameterDeclaration(declaration) ||
    (!!choice.isWhole && extraction.locals.some(({ declarations }) => declarations[0] === declaration));
  const isPassed = (local: Local): boolean =>
    isValueDeclaration(local.declaration) &&
    (!!choice.isWhole || !isSetForOthers(project, fragment, local)) &&
    (!sharedUseOf(project, fragment, local) || reader.mayReadFirst(local.uses));
  const locals = captures.inputs.filter(
    (local) =>
      !isDeclaredInside(local) &&
      moving(local.uses).length + Number(!isValueDeclaration(local.declaration)) > 0,
  );
  const shared = locals.find((local) => !isPassed(local));
  const inputs = [
    ...groupedByText(awaited ? [awaited] : []),
    ...locals.filter(isPassed).flatMap(({ uses }) => reader.inputsFor(moving(uses))),
    ...moduleVariablesOf(project, choice)
      .filter(([use]) => !staysInFile || !isSeenByFactory(project, choice, use))
      .map(moving)
      .filter((uses) => reader.mayReadFirst(uses))
      .flatMap((uses) => reader.inputsFor(uses)),
  ];
  const selves = moving(captures.thisUses);
  const fields = selves.flatMap((use) => reader.propertyOf(use, selves) ?? []);
  const passesFields = fields.length === selves.length;
  const hidden =
    captures.functionBound.find(({ kind }) => kind === ts.SyntaxKind.SuperKeyword) ??
    hiddenMemberUses(project, choice.moved).find(
      ({ use }) => !passesFields || !fields.some((field) => field === use.parent),
    )?.use;
  const host =
    selves.length > 0
      ? thisOwnerOf(choice.nodes[0])?.parent
      : ts.findAncestor(choice.nodes[0], ts.isClassLike);
  const methodOf =
    (hidden || (staysInFile && !passesFields)) && host && ts.isClassLike(host) ? host : undefined;
  if (!methodOf)
    inputs.push(
      ...(passesFields
        ? groupedByText(fields).flatMap((uses) => reader.inputsFor(uses))
        : groupedByText(selves)),
    );

  const obstacle = obstaclesTo(project, extraction, () => methodOf).find(({ kind, name }) => {
    if (kind === "hidden member") return !!hidden;
    const isOfResults =
      kind === "not a value" ||
      kind === "lost on failure" ||
      (kind === "shared variable" && name === shared?.name);
    return kind === "function-bound" || (isOfResults && !!choice.isWhole);
  });
  if (obstacle) refuse(obstacle.at, explain(obstacle));
  if (methodOf && shared)
    refuse(
      shared.declaration,
      `The choice needs both \`${shared.name}\` and private members, and no one place has both.`,
    );
  return {
    choice,
    extraction,
    inputs: inputs.sort(([a], [b]) => a.pos - b.pos),
    methodOf,
    isBoundToBlock: !!shared,
  };
}

/** Decides whether the factory takes an object, or the properties that it reads. */
class InputReader {
  private readonly place: Fragment;

  constructor(
    private readonly project: Project,
    private readonly choice: ConstructionChoice,
    private readonly splitObjects: boolean,
  ) {
    this.place = placeOfChoice(project, choice);
  }

  inputsFor(uses: readonly ts.Expression[]): Input[] {
    const properties = uses.flatMap((use) => this.propertyOf(use, uses) ?? []);
    const groups = groupedByText(properties);
    const isSplit = properties.length === uses.length && (this.splitObjects || groups.length === 1);
    // What the code above has found out about a property would be lost if it travelled inside its object.
    const separate = isSplit ? groups : groups.filter(([access]) => this.isNarrowedAbove(access));
    const others = uses.filter(
      (use) => !separate.some((group) => group.some((access) => access === use.parent)),
    );
    return [...separate.flatMap((group) => this.inputsFor(group)), ...groupedByText(others)];
  }

  /** The plain field that one of the uses of a value reads, if that can be done before the choice, and always. */
  propertyOf(value: ts.Expression, uses: readonly ts.Expression[]): ts.Expression | undefined {
    const { project, choice } = this;
    const access = value.parent;
    if (
      !ts.isPropertyAccessExpression(access) ||
      access.questionDotToken ||
      callAt(access) ||
      uses.some(isWritten)
    )
      return undefined;
    const field = project.checker.getSymbolAtLocation(access);
    if (
      !field?.valueDeclaration ||
      !(field.flags & ts.SymbolFlags.Property) ||
      project.isLibrary(field.valueDeclaration.getSourceFile())
    )
      return undefined;
    const holder = typeAtStart(project, this.place, value);
    const firstTest = choice.ladder?.tests[0] ?? choice.nodes[0];
    // Types can be wrong about an object being there, so the choice itself must show it.
    const isPresent = uses.some(
      (use) =>
        contains(firstTest, use) &&
        !isConditionalIn(use, firstTest) &&
        ts.isPropertyAccessExpression(use.parent) &&
        !use.parent.questionDotToken,
    );
    const isSure =
      !holder.isUnion() &&
      !!project.checker.getApparentType(holder).getProperty(field.name) &&
      (isPresent || this.isNarrowedAbove(access));
    const isAssigned = uses.some(({ parent }) => nameText(parent) === field.name && isWritten(parent));
    return (isSure || isThis(value)) && !isAssigned && this.mayReadFirst([access]) ? access : undefined;
  }

  /** Whether one read at the call gives what each of these does. */
  mayReadFirst(reads: readonly ts.Node[]): boolean {
    const { project, choice } = this;
    return reads.every((read) => {
      const effects = effectsOf(project, [read]);
      const declaration = ts.isIdentifier(read) ? declarationAt(project, read) : undefined;
      if (declaration && declaration.pos > this.place.start) return false;
      if (isMovableInTime(effects)) return true;
      const isPlain =
        isDroppable(effects) && isRepeatable(effects) && enclosingFunction(read) === this.place.owner;
      return isPlain && commute(effects, effectsOf(project, codeBefore(choice, read)));
    });
  }

  private isNarrowedAbove(access: ts.Expression): boolean {
    const { checker } = this.project;
    const property = checker.getSymbolAtLocation(access);
    return (
      !!property &&
      !checker.isTypeAssignableTo(
        checker.getTypeOfSymbol(property),
        typeAtStart(this.project, this.place, access),
      )
    );
  }
}

/** The file's own variables, which the factory should not have to import from its caller. */
function moduleVariablesOf(project: Project, { moved, nodes }: ConstructionChoice): Input[] {
  const file = nodes[0].getSourceFile();
  const isVariable = (name: ts.Identifier): boolean => {
    const declaration =
      isScopeLookup(name) && !isErased(name) && localSymbolAt(project, name)?.declarations?.[0];
    if (!declaration || declaration.getSourceFile() !== file || isWithin(moved, declaration)) return false;
    const isShared = isConst(declaration) && isImportable(project, declaration);
    const isImport = bindingsOf(file).some(({ local }) => local.parent === declaration);
    const isClassOrEnum = /^\p{Lu}.*\p{Ll}/u.test(name.text);
    const isPlain = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
    return (
      isPlain &&
      !(isLocalDeclaration(declaration) || isAmbient(declaration) || isShared || isImport || isClassOrEnum)
    );
  };
  return groupedByText(moved.flatMap((part) => descendants(part, ts.isIdentifier)).filter(isVariable));
}

/** Whether a factory beside the choice's function gets as much from the constant as from a parameter. */
function isSeenByFactory(
  project: Project,
  { nodes: [start] }: ConstructionChoice,
  use: ts.Expression,
): boolean {
  const declaration = declarationAt(project, use);
  const owner = ts.findAncestor(start, ({ parent }) => parent === start.getSourceFile());
  if (!declaration || !isConst(declaration) || !owner || !enclosingFunction(start)) return false;
  // Code above may have narrowed it.
  const isReadAbove = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && node.text === use.getText() && node.end <= start.pos && !callAt(node);
  return !someDescendant(owner, isReadAbove);
}

/** The names that the moved code looks up and does not take as parameters. */
export function freeNamesOf({ choice, inputs }: Occurrence): ts.Identifier[] {
  return choice.moved
    .flatMap((part) => descendants(part, ts.isIdentifier))
    .filter((name) => isScopeLookup(name) && !isWithin(inputs.flat(), name));
}
