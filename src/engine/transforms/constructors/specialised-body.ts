import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Project } from "../../project/project";
import { type Effects, effectsOf } from "../../semantics/effects";
import { codeOf } from "../../syntax/code";
import { attachedComments } from "../../syntax/comments";
import { contains } from "../../syntax/nodes";
import { isUsing } from "../extract-function/fragment";
import { remaining, type Rewrites, survivorsOf } from "../specialise/rewrites";
import type { Constructor } from "./fields";

/** A constructor's body as it runs in one case. Without any rewrites it is the body as it stands. */
export class SpecialisedBody {
  /** The statements that are left, out of their blocks. */
  readonly steps: readonly ts.Node[];
  readonly alive: ReadonlySet<ts.Node>;
  /** Whether it ends in an instance, at least sometimes. */
  readonly constructs: boolean;
  /** Whether it gets to the end of its steps. */
  readonly completes: boolean;
  /** What stands for a parameter in this case, where that is not its name. */
  readonly parameterCode = new Map<ts.Node, string>();
  readonly edits: TextEdit[] = [];

  constructor(
    readonly owner: Constructor,
    readonly rewrites: Rewrites = new Map(),
    /** The tests that the case decides. */
    readonly settled: ReadonlySet<ts.Node> = new Set(),
    completes = true,
  ) {
    const steps = remaining(owner.body.statements, rewrites, ({ statements }) =>
      statements.some(isUsing),
    ).filter((step) => !ts.isEmptyStatement(step));
    const last = steps.at(-1);
    const endsInReturn = !!last && ts.isReturnStatement(last) && !last.expression;
    this.steps = endsInReturn ? steps.slice(0, -1) : steps;
    this.alive = survivorsOf(this.steps, rewrites);
    this.completes = endsInReturn || (completes && !(last && ts.isThrowStatement(last)));
    this.constructs = this.completes || this.returnsIn(this.steps).length > 0;
  }

  /** The nodes that are left of some code, in source order. */
  nodesIn(code: readonly ts.Node[]): ts.Node[] {
    return [...survivorsOf(code, this.rewrites)];
  }

  returnsIn(code: readonly ts.Node[]): ts.ReturnStatement[] {
    return this.nodesIn(code)
      .filter(ts.isReturnStatement)
      .filter((exit) => ts.findAncestor(exit, ts.isFunctionLike) === this.owner);
  }

  /** Of what is left of the code. */
  effectsOf(project: Project, code: readonly ts.Node[]): Effects {
    const alive = this.nodesIn(code);
    const isLeftOut = (node: ts.Node): boolean => !alive.some((other) => contains(node, other));
    return effectsOf(project, code, this.rewrites.size > 0 ? isLeftOut : undefined);
  }

  codeFor(declaration: ts.NamedDeclaration): string {
    return this.parameterCode.get(declaration) ?? declaration.name?.getText() ?? "";
  }
}

export function hasBlankLineAbove(step: ts.Node): boolean {
  return (
    ts.isStatement(step) && /\n[ \t]*\r?\n/.test(step.getSourceFile().text.slice(step.pos, step.getStart()))
  );
}

/** The comments above a statement or member, and those behind it on its line. */
export function commentsOn(node: ts.Node): string[] {
  const file = node.getSourceFile();
  const ranges = [...attachedComments(node), ...(ts.getTrailingCommentRanges(file.text, node.end) ?? [])];
  return ranges.map(({ pos, end }) => codeOf({ file, start: pos, end }));
}
