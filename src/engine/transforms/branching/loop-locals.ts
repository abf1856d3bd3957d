// Branches that set several locals of a loop share one object of them, so that no round has to build a result.
import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Declared, Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { remove, styled } from "../../codegen/edits/statements";
import { refer } from "../../codegen/imports/refer";
import { nameOfFunction } from "../../patterns/branching/branchings";
import { siblingsOf } from "../../patterns/branching/ladders";
import type { Project } from "../../project/project";
import { isInvariant } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { codeOf, spanOf } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { freeName } from "../../syntax/names";
import { enclosingFunction, isInJavaScript, isWithin, wrapped } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { loopCarrying } from "../extract-function/fragment";
import { hasWord, typeCode, typeParametersNeeded, variableTypeOf } from "../extract-function/types";
import type { Operation } from "./case-body";
import type { Parameter } from "./member-types";

/** The locals that the operations of one function would hand back in each round. Empty unless all can be gathered. */
export function localsToGather(project: Project, operations: readonly Operation[]): ts.VariableDeclaration[] {
  const outputs = operations
    .filter(
      ({ region: { extraction } }) => extraction.outputs.length + Math.sign(extraction.exits.length) > 1,
    )
    .flatMap(({ region: { extraction, fragment } }) =>
      extraction.outputs.map(({ declarations: [node] }) => node && loopCarrying(fragment, node) && node),
    );
  // The counter of a `for` stays a variable, and is the one value that is handed back.
  const isCounter = (node: ts.Node | false | undefined): boolean =>
    !!node && ts.isForStatement(node.parent.parent);
  const [, secondCounter] = new Set(outputs.filter(isCounter));
  const hasExits = operations.some(({ region }) => region.extraction.exits.length > 0);
  const wanted = new Set(secondCounter || hasExits ? outputs : outputs.filter((node) => !isCounter(node)));
  const locals = [...wanted]
    .filter((node) => !!node && ts.isVariableDeclaration(node))
    .sort((a, b) => a.pos - b.pos);
  const statements = [...new Set(locals.map(({ parent }) => parent.parent))];
  const last = statements.at(-1);
  if (
    !last ||
    !ts.isVariableStatement(last) ||
    locals.length < Math.max(wanted.size, wanted.size < new Set(outputs).size ? 2 : 1)
  )
    return [];
  const siblings: readonly ts.Node[] = siblingsOf(last);
  const fits = (local: ts.VariableDeclaration): boolean => {
    const { initializer, parent: list } = local;
    const behind = siblings.slice(siblings.indexOf(list.parent), siblings.indexOf(last));
    const type = project.checker.typeToString(variableTypeOf(project, local));
    return (
      ts.isVariableDeclarationList(list) &&
      !!(list.flags & ts.NodeFlags.Let) &&
      list.declarations.every((other) => locals.includes(other)) &&
      siblings.includes(list.parent) &&
      !!initializer &&
      (isInvariant(project, initializer) || behind.every((other) => isWithin(statements, other))) &&
      typeParametersNeeded(type, local).length === 0 &&
      referencesTo(project, local).every((use) => use.pos >= last.end && canBeProperty(use))
    );
  };
  return locals.every(fits) ? locals : [];
}

/** A call through a property would get the object as its `this`. */
function canBeProperty(use: ts.Node): boolean {
  const { parent } = wrapped(use);
  const isCallee =
    (ts.isCallExpression(parent) && parent.expression === wrapped(use)) ||
    ts.isTaggedTemplateExpression(parent);
  return !isCallee && !ts.findAncestor(use, ts.isTypeNode);
}

/** The object that takes the place of one function's locals. */
export class LoopLocals {
  readonly parameter: Parameter;
  /** From each use of a local to the property. */
  readonly edits: readonly TextEdit[];
  private readonly type: Declared | undefined;

  /** `declareType` claims the first free name for the object's interface. */
  constructor(
    private readonly draft: Draft,
    private readonly locals: readonly [ts.VariableDeclaration, ...ts.VariableDeclaration[]],
    declareType: (preferredNames: string[]) => Declared,
  ) {
    const [first] = locals;
    const owner = enclosingFunction(first);
    const scope = (owner ?? first.getSourceFile()).getText();
    const name = freeName(["context", "progress", "locals"], (word) => hasWord(scope, word));
    const stem = pascalCase((owner && nameOfFunction(owner)) ?? "");
    this.type = isInJavaScript(first) ? undefined : declareType([stem + pascalCase(name), `${stem}Locals`]);
    const uses = locals.flatMap((local) => referencesTo(draft.project, local));
    this.parameter = { name, type: this.type?.name ?? "", argument: name, uses };
    this.edits = uses.map((use) => substitution(use, `${name}.${use.getText()}`));
  }

  /** The object's interface. There is none in JavaScript. */
  declaration(at: Destination): string[] {
    const { draft, locals, parameter } = this;
    if (!parameter.type) return [];
    const members = locals.map(
      (local) =>
        `  ${local.name.getText()}: ${typeCode(draft, variableTypeOf(draft.project, local), at, local)};`,
    );
    return [`export interface ${parameter.type} {\n${members.join("\n")}\n}`];
  }

  /** Declares the object, and has the code that stays use it. */
  replaceLocals(moved: readonly ts.Node[]): void {
    const { draft, locals, parameter } = this;
    const statements = [...new Set(locals.map(({ parent }) => parent.parent))];
    const last = statements.at(-1) ?? locals[0];
    const file = last.getSourceFile();
    const properties = locals.map((local) => {
      const { parent: list, name, initializer = name } = local;
      const { start, end } = spanWithComments(list.parent);
      const { declarations } = list as ts.VariableDeclarationList;
      const above = local === declarations[0] ? codeOf({ file, start, end: list.parent.getStart() }) : "";
      const behind = local === declarations.at(-1) ? codeOf({ file, start: list.parent.end, end }) : "";
      return `${above}${name.getText()}: ${codeOf(initializer)},${behind}`;
    });
    const hasComments = properties.some((property) => /\/[/*]/.test(property));
    const object = hasComments
      ? `{\n${properties.join("\n")}\n}`
      : `{ ${properties.join(" ").slice(0, -1)} }`;
    for (const statement of statements.slice(0, -1)) remove(draft, statement);
    const declaration = `const ${parameter.name}${this.type ? `: ${refer(draft, this.type, last, "type")}` : ""} = ${object};`;
    draft.replace(spanWithComments(last), styled(draft, declaration, last));
    const stays = ({ start, end }: TextEdit): boolean =>
      !moved.map((node) => spanOf(node)).some((span) => span.start <= start && end <= span.end);
    draft.apply(file, this.edits.filter(stays));
  }
}
