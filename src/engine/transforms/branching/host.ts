import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { printType, typeParametersOf } from "../../codegen/printing/print-type";
import { declaredName } from "../../semantics/symbols";
import { freeName, instanceNamesFor, isDeclarationName, lowerFirst, upperFirst } from "../../syntax/names";
import { isInJavaScript, isStatic, thisOwnerOf } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { typeCode } from "../extract-function/types";
import type { MemberUse } from "./member-uses";

/** The object whose code moves, as that code uses it. */
export class Host {
  constructor(
    readonly draft: Draft,
    /** Absent for an object literal, or a function that declares its `this`. */
    readonly declaration: ts.ClassLikeDeclaration | undefined,
    readonly uses: readonly MemberUse[],
  ) {}

  /** For a variable that holds it. */
  get name(): string {
    const name = this.declaration ? lowerFirst(declaredName(this.declaration)) : "owner";
    return isDeclarationName(name) && name !== this.declaration?.name?.text ? name : "owner";
  }

  get isStatic(): boolean {
    return this.uses.some(({ node }) => isStatic(thisOwnerOf(node) ?? node));
  }

  type(at: InsertionPoint): string {
    const { draft, declaration } = this;
    const receiver = this.uses[0]?.receiver;
    if (!declaration)
      return receiver ? printType(draft, draft.project.checker.getTypeAtLocation(receiver), at) : "";
    if (isInJavaScript(declaration)) return "";
    const name = refer(draft, declaration, at, "type");
    const instance = ts.isClassExpression(declaration) ? `InstanceType<typeof ${name}>` : name;
    return this.isStatic
      ? `typeof ${instance}`
      : instance + typeParametersOf(draft, declaration.typeParameters, at).passed;
  }
}

/** What takes the place of `this` in moved code: a parameter, and the edits that lead to it. */
export interface Context {
  readonly name: string;
  readonly type: string;
  readonly argument: string;
  readonly edits: readonly TextEdit[];
}

/** Hands the code the object itself. */
export function directContext(host: Host, at: InsertionPoint, isTaken: (name: string) => boolean): Context {
  const name = freeName([...instanceNamesFor(host.name), "context", "owner"], isTaken);
  const edits = host.uses.map(({ receiver }) => substitution(receiver, name));
  return { name, type: host.uses.length > 0 ? host.type(at) : "", argument: "this", edits };
}

/** Hands the code just the fields that it reads. */
export function valuesContext(
  { draft, uses }: Host,
  at: InsertionPoint,
  isTakenAround: (uses: readonly ts.Node[]) => (name: string) => boolean,
): (Context & { uses: ts.Node[]; isField: true })[] {
  const symbols = new Set(uses.flatMap(({ member }) => member?.symbol ?? []));
  const names = new Set<string>();
  return [...symbols].map((symbol) => {
    const nodes = uses.filter(({ member }) => member?.symbol === symbol).map(({ node }) => node);
    const field = symbol.name.replace(/^[#_]+/, "");
    const isTaken = isTakenAround(nodes);
    const name = freeName(
      [field, `current${upperFirst(field)}`],
      (preferred) => isTaken(preferred) || names.has(preferred) || !isDeclarationName(preferred),
    );
    names.add(name);
    const declaration = symbol.valueDeclaration;
    const isTyped = declaration && !isInJavaScript(declaration);
    return {
      name,
      type: isTyped ? typeCode(draft, draft.project.checker.getTypeOfSymbol(symbol), at, declaration) : "",
      argument: `this.${symbol.name}`,
      edits: nodes.map((node) => substitution(node, name)),
      uses: nodes,
      isField: true,
    };
  });
}
