// The functions of a class or module that branch on the same kind of value. Syntax only.
import { ts } from "ts-morph";
import { type Branching, branchingsOf, comparisonsOf, fieldsAndMethodsOf, nounOf } from "./branchings";
import { constantsOf, functionsOf } from "./tests";
import { descendants, isFunctionNode, nameText } from "../../syntax/nodes";

export type Scope = ts.ClassLikeDeclaration | ts.SourceFile | ts.ModuleBlock;

export interface ParallelSwitches {
  readonly scope: Scope;
  /** `format`: what `--on` takes. */
  readonly name: string;
  /** One for each function. */
  readonly branchings: readonly [Branching, ...Branching[]];
}

export function isScope(node: ts.Node): node is Scope {
  return ts.isClassLike(node) || ts.isSourceFile(node) || ts.isModuleBlock(node);
}

/** The values that the scope's functions branch on, the one with the most functions and cases first. */
export function switchesOf(scope: Scope): ParallelSwitches[] {
  const groups: [Branching, ...Branching[]][] = [];
  const all = functionsOf(scope)
    .flatMap((owner) =>
      descendants(owner, isFunctionNode).filter((inner) => ts.findAncestor(inner, isScope) === scope),
    )
    .flatMap(branchingsOf)
    .flatMap((branching) => (isFlag(branching) ? branching : (comparisonsOf(branching) ?? [])));
  for (const branching of all.filter(isKey)) {
    const group = groups.find(
      (others) =>
        others.every(({ owner }) => owner !== branching.owner) &&
        others.some((other) => isSameKind(branching, other)),
    );
    if (group) group.push(branching);
    else groups.push([branching]);
  }
  const rank = (group: readonly Branching[]): number =>
    group.reduce((sum, { tests }) => sum + Math.min(constantsOf(tests).length, 3) + 0.5, 0);
  return groups
    .sort((a, b) => rank(b) - rank(a))
    .map((branchings) => ({ scope, name: nounOf(branchings[0].key), branchings }));
}

/** A count is no kind of thing, and neither is the sign that a comparison gives. */
function isKey({ key, tests }: Branching): boolean {
  const isIndex = !key.includes(".") && constantsOf(tests).every((constant) => /^-?[01]$/.test(constant));
  return (
    !/\.(length|size)$|^typeof /.test(key) &&
    !(isIndex && tests.some(({ constants }) => constants.length > 0) && !ts.isParameter(tests[0].root))
  );
}

function isFlag(branching: Branching): boolean {
  return typeTextOf(branching) === "boolean";
}

function isSameKind(a: Branching, b: Branching): boolean {
  if (a.key.startsWith("this.") && b.key.startsWith("this.")) return a.key === b.key;
  const [type, otherType] = [typeTextOf(a), typeTextOf(b)];
  const isNamed = (text: string): boolean => /^\p{Lu}|["']/u.test(text) && !/^\p{Lu}$/u.test(text);
  if (type === otherType && isNamed(type)) return true;
  const [values, others] = [constantsOf(a.tests), constantsOf(b.tests)];
  const shared = values.filter((value) => others.includes(value)).length;
  const isSameName = nounOf(a.key) === nounOf(b.key);
  if (isNamed(type) && isNamed(otherType)) return isSameName && shared >= 2;
  return isSameName
    ? shared >= 1 || (type === "boolean" && otherType === type)
    : shared >= 2 && values.some((value) => Number.isNaN(Number(value)));
}

/** `Format` for `format: Format`, and `Shape.kind` for `shape.kind`; empty if it is not written down. */
function typeTextOf({ key, owner, tests: [{ root }] }: Branching): string {
  const [first = "", ...path] = key.replace(/^this\./, "").split(".");
  const host = key.startsWith("this.") ? ts.findAncestor(owner, ts.isClassLike) : undefined;
  const declaration = host ? fieldsAndMethodsOf(host).find((member) => nameText(member) === first) : root;
  const { type } = (declaration && !ts.isExpression(declaration) ? declaration : {}) as { type?: ts.Node };
  return type ? [type.getText().replace(/\s*\|\s*(undefined|null)\b/g, ""), ...path].join(".") : "";
}
