// `new A()` and the awaited call that finishes the object. Syntax only, so that the hint and the refactoring see the same.
import { ts } from "ts-morph";
import { localNamed } from "../../engine/patterns/branching/tests";
import { isScopeLookup, occurrences } from "../../engine/syntax/identifiers";
import { bindingsOf } from "../../engine/syntax/imports";
import {
  contains,
  descendants,
  enclosingFunction,
  nameText,
  someDescendant,
  unwrap,
  wrapped,
} from "../../engine/syntax/nodes";

export interface Phases {
  readonly site: ts.NewExpression;
  /** The variable or field that is given the object. */
  readonly holder: ts.Node;
  readonly first: ts.Statement;
  readonly between: readonly ts.Statement[];
  readonly second: ts.Statement;
  readonly init: ts.CallExpression;
  readonly method: string;
}

export function isInitName(name: string): boolean {
  return /^_?(async)?(init|initiali[sz]e|set[uU]p|connect|open|load|start|boot|bootstrap|prepare|ready|warm[uU]p)(Async)?$/i.test(
    name,
  );
}

/** The places in a file where a class of the project is constructed and at once initialised, and the two can merge. */
export function twoPhaseInitsIn(file: ts.SourceFile): Phases[] {
  if (!file.text.includes("await")) return [];
  return descendants(file, ts.isNewExpression)
    .flatMap((site) => phasesOf(site) ?? [])
    .filter(
      (phases) =>
        isInitName(phases.method) &&
        phases.between.length === 0 &&
        !obstacleToMerging(phases) &&
        isOfProject(phases.site),
    );
}

/** The two phases, if the first thing that the code does with a new object is to await a method of it. */
export function phasesOf(site: ts.NewExpression): Phases | undefined {
  const { parent } = site;
  const isAssigned = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const holder = ts.isVariableDeclaration(parent) ? parent.name : isAssigned ? parent.left : undefined;
  const first = isAssigned ? parent.parent : parent.parent?.parent;
  if (!holder || !first || !(ts.isVariableStatement(first) || ts.isExpressionStatement(first)))
    return undefined;
  const statements: readonly ts.Statement[] = (first.parent as Partial<ts.Block>).statements ?? [];
  const following = statements.slice(statements.indexOf(first) + 1);
  const second = following.find(
    (statement) => !ts.isFunctionDeclaration(statement) && mentions(statement, holder),
  );
  const awaited =
    second && ts.isExpressionStatement(second) && ts.isAwaitExpression(second.expression)
      ? second.expression.expression
      : undefined;
  const init = awaited && ts.isCallExpression(awaited) ? awaited : undefined;
  const callee = init && ts.isPropertyAccessExpression(init.expression) ? init.expression : undefined;
  if (!second || !init || !callee || unwrap(callee.expression).getText() !== holder.getText())
    return undefined;
  return {
    site,
    holder,
    first,
    between: following.slice(0, following.indexOf(second)),
    second,
    init,
    method: callee.name.text,
  };
}

/** The call in `await new A().init()`. */
export function chainedInitOf(
  site: ts.NewExpression,
): { init: ts.CallExpression; method: string } | undefined {
  const { parent: callee } = wrapped(site);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const { parent: init } = callee;
  return ts.isCallExpression(init) && init.expression === callee && ts.isAwaitExpression(init.parent)
    ? { init, method: callee.name.text }
    : undefined;
}

/** Who could tell that the variable gets the object only after its init, as a sentence. */
export function obstacleToMerging({ site, holder, first, second, init }: Phases): string | undefined {
  const name = holder.getText();
  if (!ts.isIdentifier(holder))
    return `Other code can see \`${name}\` while its init is pending, or after that has failed.`;
  if (init.arguments.some((argument) => mentions(argument, holder)))
    return `The init's arguments use \`${name}\`.`;
  const list = ts.isVariableStatement(first) ? first.declarationList : undefined;
  if (list && list.flags & ts.NodeFlags.Using) return `\`${name}\` is disposed of even if its init fails.`;
  if (list && list.declarations.at(-1) !== site.parent)
    return "Another variable is declared between the two steps.";
  const isFresh = list && list.flags & ts.NodeFlags.BlockScoped;
  const declaration = list ? site.parent : (localNamed(holder) ?? topLevelVariable(holder));
  if (!declaration || enclosingFunction(declaration) !== enclosingFunction(site))
    return `Other code can see \`${name}\` while its init is pending, or after that has failed.`;
  const scope = isFresh ? first.parent : (enclosingFunction(site) ?? site.getSourceFile());
  const uses = occurrences(site.getSourceFile(), name).filter(
    (use) => isScopeLookup(use) && contains(scope, use),
  );
  const attempt = ts.findAncestor(first, (above) => (above === scope ? "quit" : ts.isTryStatement(above))) as
    ts.TryStatement | undefined;
  if (attempt && uses.some((use) => use.pos >= attempt.tryBlock.end) && contains(attempt.tryBlock, first))
    return `\`${name}\` can still be used after its init has failed.`;
  const isEarly = (use: ts.Node): boolean =>
    enclosingFunction(use) !== enclosingFunction(site) && (!isFresh || mayRunBefore(use, second, scope));
  return uses.some(isEarly) ? `A function that may run during the init uses \`${name}\`.` : undefined;
}

/** Whether the function around a node exists by the end of a statement, and may have been handed out. */
function mayRunBefore(
  node: ts.Node,
  statement: ts.Statement,
  scope: ts.Node,
  seen = new Set<ts.Node>(),
): boolean {
  const holder = ts.findAncestor(node, (above) => above.parent === scope) ?? node;
  if (!ts.isFunctionDeclaration(holder)) return node.pos < statement.end;
  if (seen.has(holder)) return false;
  seen.add(holder);
  return occurrences(node.getSourceFile(), nameText(holder) ?? "")
    .filter((use) => isScopeLookup(use) && contains(scope, use))
    .some((use) => mayRunBefore(use, statement, scope, seen));
}

function topLevelVariable(name: ts.Identifier): ts.Node | undefined {
  return name
    .getSourceFile()
    .statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .find((declaration) => nameText(declaration) === name.text);
}

function mentions(code: ts.Node, holder: ts.Node): boolean {
  const text = holder.getText();
  return someDescendant(
    code,
    (node) =>
      node.kind === holder.kind && node.getText() === text && (!ts.isIdentifier(node) || isScopeLookup(node)),
  );
}

function isOfProject({ expression }: ts.NewExpression): boolean {
  const file = expression.getSourceFile();
  const [name] = expression.getText().split(".");
  const binding = bindingsOf(file).find(({ local }) => local.text === name);
  return binding
    ? /^(\.|[@~]\/|#|src\/)/.test(binding.from.specifier.text)
    : occurrences(file, name ?? "").some(({ parent }) => ts.isClassDeclaration(parent));
}
