import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { hiddenMemberUses } from "../../semantics/access";
import { runsAtOnce } from "../../semantics/callees";
import { isLocalDeclaration, jumpTargetOf, type Local } from "../../semantics/captures";
import { effectsOf, mayThrow } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { declarationAt, lookUp } from "../../semantics/symbols";
import { boundNames, isBinding } from "../../syntax/identifiers";
import {
  contains,
  descendants,
  enclosingFunction,
  hasModifier,
  isWithin,
  isWritten,
  nameText,
} from "../../syntax/nodes";
import { type Extraction, isValueDeclaration } from "./extraction";
import {
  bodyEndedBy,
  type Fragment,
  handlersAround,
  isReadAfter,
  isUsing,
  isVar,
  loopCarrying,
  plainAssignmentIn,
} from "./fragment";
import { narrowingAcross } from "./narrowing";
import { needForAsync } from "./pauses";

const explanations = {
  "function-bound": (name: string) => `\`${name}\` would mean something else in another function.`,
  "hidden member": (name: string) => `\`${name}\` cannot be reached from outside its class.`,
  "local type": (name: string) => `The code uses the local type \`${name}\`.`,
  "shared variable": (name: string) => `The code shares the variable \`${name}\` with a callback.`,
  "hidden variable": (name: string) => `Another \`${name}\` hides the one that the call would have to pass.`,
  "carried variable": (name: string) => `\`${name}\` keeps its value from one round of the loop to the next.`,
  "not a value": (name: string) => `\`${name}\` cannot be handed on as a value.`,
  "lost on failure": (name: string) =>
    `The \`try\` around the code would not see the change of \`${name}\` when it fails.`,
  "field initialisation": (name: string) => `Only the constructor itself can initialise \`${name}\`.`,
  disposal: () => "A `using` declaration would end too early in a function of its own.",
  "narrowed above": (name: string) => `The code relies on an earlier check of \`${name}\`.`,
  "narrows below": (name: string) => `The code below relies on what is found out about \`${name}\` above.`,
  "aliased condition": (name: string) => `The code relies on what \`${name}\` says about another value.`,
  pause: () => "The code awaits. Awaiting it as a function would add a pause, in which other code could run.",
  delay: () =>
    "The code awaits. With it in a function of its own, its caller would settle a microtask later.",
};

export interface Obstacle {
  readonly kind: keyof typeof explanations;
  /** Its cause. If that lies outside the fragment, extracting it too removes the obstacle. */
  readonly at: ts.Node;
  readonly name?: string;
  /** Which of the alternatives meets it. */
  readonly fragment: Fragment;
}

export function explain({ kind, name = "" }: Obstacle): string {
  return explanations[kind](name);
}

type Finding = Omit<Obstacle, "fragment">;

/**
 * What would change, or not compile, if the code ran as a function. A caller leaves out the kinds that it deals
 * with itself. `host` is the class of which the function becomes a method.
 */
export function obstaclesTo(
  project: Project,
  extraction: Extraction,
  host?: (fragment: Fragment) => ts.Node | undefined,
): Obstacle[] {
  return extraction.fragments.flatMap((fragment) =>
    [
      ...contextObstacles(project, fragment, host?.(fragment)),
      ...fragment.captures.inputs.flatMap(
        (input) => inputObstacle(project, extraction, fragment, input) ?? [],
      ),
      ...fragment.captures.outputs.flatMap((output) => outputObstacle(project, fragment, output) ?? []),
      ...(fragment === extraction.fragments[0] ? hiddenVariables(project, extraction) : []),
      ...carriedVariables(project, fragment),
      ...(timingObstacle(project, extraction, fragment) ?? []),
      ...narrowingAcross(project, fragment),
    ].map((finding) => ({ ...finding, fragment })),
  );
}

function contextObstacles(project: Project, { code, captures, owner }: Fragment, host?: ts.Node): Finding[] {
  const bound = captures.functionBound.filter(
    ({ kind, parent }) => !host || kind !== ts.SyntaxKind.SuperKeyword || ts.isCallExpression(parent),
  );
  const fields = captures.thisUses
    .map(({ parent }) => parent)
    .filter(ts.isPropertyAccessExpression)
    .filter((field) => plainAssignmentIn(field.parent.parent)?.left === field)
    .filter((field) => {
      const declaration = declarationAt(project, field) as ts.PropertyDeclaration | undefined;
      const isSetElsewhere = declaration?.initializer ?? declaration?.questionToken;
      const needsConstructor =
        !isSetElsewhere || hasModifier(declaration ?? field, ts.SyntaxKind.ReadonlyKeyword);
      return (
        needsConstructor && owner?.kind === ts.SyntaxKind.Constructor && enclosingFunction(field) === owner
      );
    });
  return [
    ...bound.map((at): Finding => ({
      kind: "function-bound",
      at,
      name: (ts.isIdentifier(at) ? at : at.parent).getText(),
    })),
    ...fields.map((at): Finding => ({ kind: "field initialisation", at, name: at.name.text })),
    ...hiddenMemberUses(project, code, host).map(({ use, name }): Finding => ({
      kind: "hidden member",
      at: use,
      name,
    })),
  ];
}

/** The call stands in the first alternative, where a variable that only another one uses may be shadowed. */
function hiddenVariables(
  project: Project,
  { inputs, outputs, fragments: [{ parent, code }] }: Extraction,
): Finding[] {
  return [...inputs, ...outputs].flatMap(({ name, declarations: [declaration] }): Finding[] => {
    const at =
      declaration && nameText(declaration) === name && lookUp(project, name, parent)?.valueDeclaration;
    const isHiding =
      at &&
      at !== declaration &&
      isLocalDeclaration(at) &&
      !isWithin(code, at) &&
      !isWithin(code, declaration);
    return isHiding ? [{ kind: "hidden variable", at, name }] : [];
  });
}

/** A parameter is a copy, so nothing else may use the variable while the two could differ. */
export function sharedUseOf(
  project: Project,
  fragment: Fragment,
  { declaration, uses, isWritten: isChanged }: Local,
): ts.Node | undefined {
  const { code, captures, owner, start, end, parent } = fragment;
  const scope = enclosingFunction(declaration);
  const suspends = captures.awaits.length + captures.yields.length > 0;
  const isDeferred = (use: ts.Node): boolean => !runsAtOnce(use, parent);
  if (!ts.isFunctionDeclaration(declaration) && declaration.pos >= end) return declaration;
  if (isChanged && scope !== owner && (suspends || !runsAtOnce(parent, scope ?? parent.getSourceFile())))
    return declaration;
  // A callback from one round of a loop, or of a `forEach`, would not see what the next round assigns.
  const runsAgain = scope !== owner || !!loopCarrying(fragment, declaration);
  const lingering = isChanged && runsAgain ? uses.find(isDeferred) : undefined;
  if (lingering) return lingering;
  const mayFollow = (use: ts.Node): boolean => use.pos >= start || runsAgain;
  const mayInterrupt = (use: ts.Node): boolean => {
    if (enclosingFunction(use) === scope || runsAtOnce(use, scope ?? use.getSourceFile()))
      return suspends && scope !== owner;
    const isHoisted = ts.findAncestor(use, (above) =>
      above === scope ? "quit" : ts.isFunctionDeclaration(above),
    );
    return use.pos < start || !!isHoisted || runsAgain;
  };
  return referencesTo(project, declaration).find((use) => {
    if (isWithin(code, use) || !(isChanged || isWritten(use))) return false;
    const outlives = uses.some((inner) => isDeferred(inner) && (isWritten(inner) || isWritten(use)));
    return mayInterrupt(use) || (outlives && mayFollow(use));
  });
}

function inputObstacle(
  project: Project,
  { outputs }: Extraction,
  fragment: Fragment,
  input: Local,
): Finding | undefined {
  const { declaration, name, uses } = input;
  const { code, captures } = fragment;
  if (ts.isTypeParameterDeclaration(declaration)) return undefined;
  if (!isValueDeclaration(declaration)) return { kind: "local type", at: declaration, name };
  const shared = sharedUseOf(project, fragment, input);
  if (shared) return { kind: "shared variable", at: shared, name };
  if (!input.isWritten) return undefined;

  // A jump hands the value back at once: from where the name may be hidden, and before any `finally`.
  const isOutput = outputs.some(({ declarations }) => declarations.includes(declaration));
  const isUnsafe = (jump: ts.Node): boolean =>
    lookUp(project, name, jump)?.valueDeclaration !== declaration ||
    isWithin(
      code,
      ts.findAncestor(jump, (above) => ts.isTryStatement(above) && !!above.finallyBlock) ??
        jump.getSourceFile(),
    );
  const jump = isOutput ? captures.jumps.find(isUnsafe) : undefined;
  if (jump) return { kind: "not a value", at: jumpTargetOf(jump) ?? jump, name };

  const firstWrite = uses.find(isWritten) ?? declaration;
  const write = ts.findAncestor(firstWrite, (above) => code.includes(above));
  const isLastAct =
    write === code.at(-1) && firstWrite.parent.parent === write && uses.filter(isWritten).length === 1;
  const handler = handlersAround(fragment, enclosingFunction(declaration)).find((node) => {
    if (!ts.isTryStatement(node) || (contains(node, declaration) && !isVar(declaration))) return false;
    const isReadIn = (part?: ts.Node): boolean =>
      !!part && referencesTo(project, declaration).some((use) => contains(part, use));
    const leaves = captures.returns.length > 0 || captures.yields.length > 0;
    const mayFail = !isLastAct && mayThrow(effectsOf(project, code.slice(code.indexOf(write ?? firstWrite))));
    const isCaught =
      !!node.catchClause && fragment.start < node.tryBlock.end && isReadAfter(project, fragment, declaration);
    return (mayFail && isCaught) || ((mayFail || leaves) && isReadIn(node.finallyBlock));
  });
  return handler && { kind: "lost on failure", at: handler, name };
}

function outputObstacle(
  project: Project,
  fragment: Fragment,
  { declaration, name, uses }: Local,
): Finding | undefined {
  const { code, parent, start } = fragment;
  const [first = declaration] = uses;
  const inner = referencesTo(project, declaration).filter(
    (use) => isWithin(code, use) && !runsAtOnce(use, parent),
  );
  const isShared = inner.some(isWritten) || (inner.length > 0 && uses.some(isWritten));
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  // A `var` keeps its value from one round of a loop to the next, and is seen when the code fails.
  const outlives = isVar(declaration) && (loopCarrying(fragment, declaration) ?? handlersAround(fragment)[0]);
  if (!isVariable || isShared || first.pos < start) return { kind: "not a value", at: first, name };
  return outlives ? { kind: "not a value", at: outlives, name } : undefined;
}

/** The `var`s of the code whose value one round of a loop may leave to the next, where a call would start afresh. */
function carriedVariables(project: Project, fragment: Fragment): Finding[] {
  const { code, owner, parent } = fragment;
  const variables = code.flatMap((part) => descendants(part, ts.isVariableDeclaration));
  return variables
    .filter((variable) => isVar(variable) && enclosingFunction(variable) === owner)
    .flatMap(({ name }) => boundNames(name))
    .flatMap((name): Finding[] => {
      const loop = loopCarrying(fragment, name.parent);
      if (!loop || enclosingFunction(loop) !== owner) return [];
      const mentions = [name, ...referencesTo(project, name.parent)];
      const setsFor =
        (use: ts.Node) =>
        (write: ts.Node): boolean => {
          const statement = ts.findAncestor(write, ts.isStatement) ?? write;
          const isPlain =
            plainAssignmentIn(statement)?.left === write ||
            (isBinding(write) && !!ts.findAncestor(write, ts.isVariableDeclaration)?.initializer);
          const isLoop = ts.isIterationStatement(statement, false) && isBinding(write);
          return isLoop
            ? contains(statement, use)
            : isPlain && statement.end <= use.pos && contains(statement.parent, use);
        };
      const isFresh = (use: ts.Node): boolean =>
        isBinding(use) ||
        plainAssignmentIn(use.parent.parent)?.left === use ||
        (runsAtOnce(use, parent) && mentions.some(setsFor(use)));
      return mentions.every(isFresh) ? [] : [{ kind: "carried variable", at: loop, name: name.text }];
    });
}

function timingObstacle(
  project: Project,
  { isAsync, isTailCall, isGenerator }: Extraction,
  fragment: Fragment,
): [Finding] | undefined {
  const { code, parent, end, owner } = fragment;
  const lastOf = (block: ts.Node): ts.Node | undefined => (block as Partial<ts.Block>).statements?.at(-1);
  const last = lastOf(parent);
  if (last && last.pos >= end && code.some(isUsing)) return [{ kind: "disposal", at: last }];
  if (!isAsync) return undefined;
  const [handler] = handlersAround(fragment);
  const endsFunction = isTailCall || (isGenerator && bodyEndedBy(fragment) === owner);
  if (!endsFunction || handler) {
    const isFollowed = last && last.pos >= end;
    const around = ts.findAncestor(parent, (above) => ts.isStatement(above) && !ts.isBlock(above));
    return [{ kind: "pause", at: isFollowed && !isTailCall ? last : (handler ?? around ?? parent) }];
  }
  const at = needForAsync(project, fragment);
  return at && [{ kind: "delay", at }];
}
