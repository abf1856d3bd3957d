// Extracting a function takes three steps:
//
//   const extraction = extractionOf(project, [fragmentOf(project, statements)]);  what goes in and comes out
//   const [obstacle] = obstaclesTo(project, extraction);                          take in `obstacle.at` too, or refuse
//   const extracted = new ExtractedFunction(draft, extraction);                   its head, its bodies and its call
//
// Several fragments are alternatives that share one signature and one call, as the overrides of a method do.
// Where the function goes, and what stands for `this` there, is the caller's choice.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { type Captures, jumpTargetOf, type Local } from "../../semantics/captures";
import { enclosingFunction, hasModifier, isFunctionNode, nameText } from "../../syntax/nodes";
import { bodyEndedBy, completes, expressionOf, type Fragment, isReadAfter, needsValueOf } from "./fragment";
import { type FinalAwait, finalAwaitsOf } from "./pauses";
import { variableTypeOf } from "./types";

/** A variable that crosses the function's edge. Each alternative may know it by another name, or not at all. */
export interface Variable {
  /** At the call. */
  readonly name: string;
  /** One for each alternative. */
  readonly declarations: readonly (ts.Declaration | undefined)[];
  readonly types: readonly ts.Type[];
}

export interface Extraction {
  readonly fragments: readonly [Fragment, ...Fragment[]];
  /** Passed as arguments, in the order of their declarations. */
  readonly inputs: readonly Variable[];
  /** Handed back: those that the code declares, and then those that it changes. */
  readonly outputs: readonly Variable[];
  /** The variables from outside that the code sets before it reads them, and so can declare for itself. */
  readonly locals: readonly Variable[];
  /** Whether the caller returns what the function returns, and so has nothing else to learn from it. */
  readonly isTailCall: boolean;
  /** Otherwise, the ways out that the caller repeats when told to: `return`, `break`, `continue outer`. */
  readonly exits: readonly string[];
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  /** Set if awaiting is the last thing on every path. The function then returns the promise, and the caller awaits it. */
  readonly finalAwaits?: readonly FinalAwait[];
  /** Whether some paths have no such `await`, and return nothing for the caller to await. */
  readonly isAwaitOptional?: boolean;
}

/** `variableOf` says which declarations of the alternatives are one variable. A single fragment needs none. */
export function extractionOf(
  project: Project,
  fragments: readonly [Fragment, ...Fragment[]],
  variableOf: (declaration: ts.Declaration) => Variable | undefined = (node) => soleVariableOf(project, node),
): Extraction {
  const variablesOf = (select: (captures: Captures) => readonly Local[]): Variable[] => {
    const locals = fragments.flatMap(({ captures }) => select(captures));
    const values = locals.filter(({ declaration }) => isValueDeclaration(declaration));
    const positionOf = ({ declarations }: Variable): number =>
      declarations[0]?.pos ?? Number.MAX_SAFE_INTEGER;
    return [...new Set(values.flatMap(({ declaration }) => variableOf(declaration) ?? []))].sort(
      (a, b) => positionOf(a) - positionOf(b),
    );
  };
  const inSome = (variable: Variable, test: (fragment: Fragment, node: ts.Declaration) => boolean): boolean =>
    fragments.some(
      (fragment, index) => variable.declarations[index] && test(fragment, variable.declarations[index]),
    );

  const [first] = fragments;
  const endsFunction = fragments.every(
    (fragment) => fragment.owner && bodyEndedBy(fragment) === fragment.owner,
  );
  const returns = fragments.some(({ captures }) => captures.returns.length > 0);
  const jumps = fragments.flatMap((fragment) =>
    fragment.captures.jumps.filter((jump) => !endsRound(fragment, jump)),
  );
  const awaits = fragments.some(({ captures }) => captures.awaits.length > 0);
  const isGenerator = fragments.some(({ captures }) => captures.yields.length > 0);
  const changed = variablesOf(({ inputs }) => inputs.filter(({ isWritten }) => isWritten)).filter(
    (variable) => inSome(variable, (fragment, declaration) => isReadAfter(project, fragment, declaration)),
  );
  // A variable of the function around a callback outlives the callback's `return`.
  const outliving = changed.filter((variable) =>
    inSome(variable, ({ owner }, declaration) => enclosingFunction(declaration) !== owner),
  );
  const goesOn = fragments.some((fragment) => completes(fragment) || fragment.captures.jumps.length > 0);
  const isTailCall =
    !!first.owner &&
    outliving.length === 0 &&
    (!goesOn ||
      (endsFunction && (returns || awaits || !!expressionOf(first) || !fragments.every(completes))));
  const outputs = isTailCall ? [] : [...variablesOf((captures) => captures.outputs), ...changed];
  const used = variablesOf(({ inputs }) => inputs);
  const inputs = used.filter((variable) =>
    inSome(
      variable,
      (fragment, declaration) =>
        (outputs.includes(variable) ||
          fragment.captures.inputs.some((input) => input.declaration === declaration)) &&
        needsValueOf(project, fragment, declaration),
    ),
  );
  const exits = isTailCall ? [] : [...new Set([...(returns ? ["return"] : []), ...jumps.map(exitOf)])];
  const finalAwaits =
    awaits && !isGenerator && exits.length === 0 ? finalAwaitsOf(fragments, outputs) : undefined;
  const isOwnerAsync = !!first.owner && hasModifier(first.owner, ts.SyntaxKind.AsyncKeyword);
  return {
    fragments,
    inputs,
    outputs,
    locals: used.filter((variable) => !inputs.includes(variable)),
    isTailCall,
    exits,
    isAsync: (awaits && !finalAwaits) || (isGenerator && isOwnerAsync),
    isGenerator,
    finalAwaits,
  };
}

/** A `continue` that only skips the rest of the fragment, which is the rest of the loop's body too. */
export function endsRound(fragment: Fragment, jump: ts.BreakOrContinueStatement): boolean {
  return ts.isContinueStatement(jump) && jumpTargetOf(jump) === bodyEndedBy(fragment);
}

export function exitOf(jump: ts.BreakOrContinueStatement): string {
  return (ts.isBreakStatement(jump) ? "break" : "continue") + (jump.label ? ` ${jump.label.text}` : "");
}

export function isValueDeclaration(node: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    isFunctionNode(node)
  );
}

function soleVariableOf(project: Project, declaration: ts.Declaration): Variable {
  return project.rememberFor("variables", declaration, () => ({
    name: nameText(declaration) ?? "",
    declarations: [declaration],
    types: [variableTypeOf(project, declaration)],
  }));
}
