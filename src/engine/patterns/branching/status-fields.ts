// The fields that a class's methods branch on. Syntax only.
import { ts } from "ts-morph";
import { memoized } from "../../memoized";
import {
  descendants,
  enclosingFunction,
  hasModifier,
  isAssignment,
  isStatic,
  isWritten,
  nameText,
  unwrap,
} from "../../syntax/nodes";
import { type Branching, branchingsOf, fieldsAndMethodsOf, isMovable } from "./branchings";
import { choiceAround, isGuardClause } from "./cases";
import { constantsOf, functionsOf, holderOf, pathAt } from "./tests";

export interface StatusField {
  readonly host: ts.ClassLikeDeclaration;
  /** `status`, `#status` or `state.kind`: what `--field` takes. */
  readonly name: string;
  /** Absent if it is inherited, or only assigned to. */
  readonly declaration?: ts.Declaration;
  /** The methods that test it. */
  readonly branchings: readonly Branching[];
  /** Whether the class assigns to it after construction. */
  readonly isMutable: boolean;
}

/** The likeliest first: a field that changes, with named values, in the most methods. */
export function statusFieldsOf(host: ts.ClassLikeDeclaration): StatusField[] {
  const all = functionsOf(host)
    .filter((owner) => !isStatic(holderOf(owner)))
    .flatMap(branchingsOf)
    .filter(({ key, tests: [first] }) => key.startsWith("this.") && first.root !== first.read);
  if (all.length === 0) return [];
  const changes = writesIn(host).filter(
    (write) => !ts.isConstructorDeclaration(enclosingFunction(write) ?? host),
  );
  const fields = [...new Set(all.map(({ key }) => key))].map((key): StatusField => {
    const name = key.slice("this.".length);
    return {
      host,
      name,
      declaration: fieldsAndMethodsOf(host).find((member) => !isStatic(member) && nameText(member) === name),
      branchings: all.filter((branching) => branching.key === key),
      isMutable: changes.some((write) => overwrites(write, key)),
    };
  });
  const rank = (field: StatusField): number =>
    field.branchings.length * (valuesNamedFor(field).length > 0 ? 2 : 1) * (field.isMutable ? 2 : 1);
  return fields.sort((a, b) => rank(b) - rank(a));
}

/** Whether the code shows that it takes one of a few values, as opposed to a count or an object. */
export function looksLikeStatus(field: StatusField): boolean {
  const values = valuesNamedFor(field);
  const { type } = (field.declaration ?? {}) as Partial<ts.PropertyDeclaration>;
  if (values.length === 0) return isFlag(field);
  return values.some((value) => Number.isNaN(Number(value))) || (!!type && ts.isUnionTypeNode(type));
}

/** The mutable status fields that three or more methods of their class branch on. */
export function stateBranchingsIn(file: ts.SourceFile): StatusField[] {
  return descendants(file, ts.isClassLike).flatMap((host) =>
    statusFieldsOf(host)
      .map((field) => ({ ...field, branchings: field.branchings.filter(isMovable).filter(takesAnotherWay) }))
      .filter((field) => field.isMutable && field.branchings.length >= 3 && looksLikeStatus(field))
      .filter(({ name, declaration }) => !name.includes(".") && !isFixed(declaration))
      // A flag that is only checked on the way in, such as `disposed`, is plainer than two classes.
      .filter((field) => !isFlag(field) || field.branchings.filter(hasTwoSides).length >= 2)
      .filter(hasStates)
      .filter((field) => field.branchings.filter(choosesOrMovesOn).length >= 2)
      .slice(0, 1),
  );
}

/** A field that is compared with null and one special value is data, not a status. */
function hasStates(field: StatusField): boolean {
  const values = valuesNamedFor(field);
  const isNullable = field.branchings.some(({ tests }) =>
    tests.some(({ node }) => /= (null|undefined)$/.test(node.getText())),
  );
  return !isNullable || values.filter((value) => value !== "null" && value !== "undefined").length > 1;
}

function valuesNamedFor({ branchings }: StatusField): string[] {
  return constantsOf(branchings.flatMap(({ tests }) => tests));
}

function isFlag({ host, name, declaration }: StatusField): boolean {
  const { type, initializer } = (declaration ?? {}) as Partial<ts.PropertyDeclaration>;
  if (type) return /^boolean\b/.test(type.getText());
  const assigned = writesIn(host)
    .filter((write) => overwrites(write, `this.${name}`))
    .flatMap(({ parent }) => (isAssignment(parent) ? parent.right : []));
  return [...(initializer ? [initializer] : []), ...assigned].some((value) =>
    /^(true|false)$/.test(unwrap(value).getText()),
  );
}

function isFixed(declaration: ts.Node | undefined): boolean {
  return !!declaration && hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
}

const writesIn = memoized((host: ts.Node): readonly ts.Node[] =>
  descendants(host, ts.isPropertyAccessExpression).filter(isWritten),
);

/** Whether the write is to that path, or to an object that holds it. */
function overwrites(write: ts.Node, key: string): boolean {
  return `${key}.`.startsWith(`${pathAt(write)?.key}.`);
}

/** Whether a test picks between ways, where `return this.status === "open"` only reports. */
function takesAnotherWay({ tests }: Branching): boolean {
  return tests.some(choiceAround);
}

/** A guard clause is no choice of behaviour, unless it guards a transition. */
function choosesOrMovesOn({ owner, key, tests }: Branching): boolean {
  return (
    tests.some((test) => choiceAround(test) && !isGuardClause(test, tests)) ||
    writesIn(owner).some((write) => overwrites(write, key))
  );
}

function hasTwoSides({ tests }: Branching): boolean {
  return tests.some((test) => {
    const choice = choiceAround(test);
    return !!choice && (!ts.isIfStatement(choice) || choice.elseStatement !== undefined);
  });
}
