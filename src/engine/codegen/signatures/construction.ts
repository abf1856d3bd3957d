import { ts } from "ts-morph";
import { capturesOf } from "../../semantics/captures";
import type { ClassNode } from "../../semantics/hierarchy";
import {
  accepts,
  constructSignaturesOf,
  inheritsUnknownConstructor,
  ownConstructorsOf,
} from "../../semantics/signatures";
import { docCommentOf, withDocTags } from "../../syntax/comments";
import { isConst, isInJavaScript } from "../../syntax/nodes";
import type { InsertionPoint } from "../edits/destination";
import type { Draft } from "../edits/draft";
import { refer } from "../imports/refer";
import { copyCode } from "../printing/copy-code";
import { typeParametersOf } from "../printing/print-type";
import { forwardedParameters } from "./forwarding";
import { type Forwarded, printParameters } from "./parameters";

export interface CreationSignature {
  readonly doc: string;
  /** Without default values. */
  readonly parameters: string;
}

/** The parts of a function that constructs a class from exactly its constructor's arguments. */
export interface Construction {
  readonly className: string;
  readonly typeParameters: string;
  /** `Box<T>` */
  readonly instanceType: string;
  /** What callers see: one signature, or each overload. */
  readonly signatures: readonly CreationSignature[];
  /** The same, if there are several; otherwise empty. */
  readonly overloads: readonly CreationSignature[];
  /** Of the implementation. */
  readonly doc: string;
  readonly parameters: string;
  /** The arguments, unless they are passed by `Reflect.construct`. */
  readonly passed?: string;
  /** `new Box<T>(value)` */
  readonly construction: string;
}

/** `isOpaque` takes the parameters from the class, without naming their types. */
export function constructionOf(
  draft: Draft,
  node: ClassNode,
  at: InsertionPoint,
  takenNames: readonly string[] = [],
  isOpaque = false,
): Construction {
  const { project } = draft;
  const isNameless =
    at === node && !node.name && !(ts.isVariableDeclaration(node.parent) && isConst(node.parent));
  const className = isNameless ? "this" : refer(draft, node, at);
  const generics = typeParametersOf(draft, node.typeParameters, at);
  const typeName = typeNameOf(node, className, generics.passed);
  // `InstanceType` does not take a class whose constructor is closed, and inside the class inference does as well.
  const instanceType = isNameless || (at === node && !typeName.startsWith(className)) ? "" : typeName;
  const forward = (signature: ts.Signature): Forwarded[] =>
    forwardedParameters(draft, signature, at, [className, ...takenNames]);
  const visible = constructSignaturesOf(project, node);
  const signatures = visible.map((signature) => ({
    doc: docOf(draft, node, signature, at),
    parameters: printParameters(forward(signature), "typed"),
  }));
  const parts = (parameters: string, passed?: string, seen = signatures): Construction => ({
    className,
    typeParameters: generics.declared,
    instanceType,
    signatures: seen,
    overloads: seen.length > 1 ? seen : [],
    doc: seen.length > 1 ? "" : (seen[0]?.doc ?? ""),
    parameters,
    passed,
    construction:
      passed === undefined
        ? `Reflect.construct(${className}, args)`
        : `new ${className}${generics.passed}(${passed})`,
  });

  const [first] = visible;
  if (!first || isOpaque || inheritsUnknownConstructor(project, node)) {
    const parameters = `...args: ConstructorParameters<typeof ${className}${generics.passed}>`;
    return parts(parameters, "...args", [{ doc: signatures[0]?.doc ?? "", parameters }]);
  }
  const implementation = implementationOf(first);
  const countsArguments =
    !!implementation?.body && capturesOf(project, [implementation.body]).functionBound.some(ts.isIdentifier);
  const forwarded =
    visible.length === 1
      ? first
      : implementation && project.checker.getSignatureFromDeclaration(implementation);
  if (countsArguments && visible.length === 1)
    return parts(`...args: [${signatures[0]?.parameters}]`, "...args");
  if (
    forwarded &&
    !countsArguments &&
    (visible.length === 1 ||
      (implementation?.parent === node && visible.some((overload) => accepts(project, overload, forwarded))))
  ) {
    return parts(
      printParameters(forward(forwarded), "declared"),
      printParameters(forward(forwarded), "passed"),
    );
  }
  // No overload takes what all of them together allow, and this is the one way to call it without a cast.
  return parts("...args: unknown[]");
}

/** A class that a variable holds has no type of that name. */
function typeNameOf(node: ClassNode, className: string, typeArguments: string): string {
  const isType = ts.isClassDeclaration(node) || (node.name?.text === className && !isHeldAs(node, className));
  return isType ? className + typeArguments : `InstanceType<typeof ${className}${typeArguments}>`;
}

function isHeldAs({ parent }: ClassNode, name: string): boolean {
  return ts.isVariableDeclaration(parent) && parent.name.getText() === name;
}

function implementationOf({ declaration }: ts.Signature): ts.ConstructorDeclaration | undefined {
  return declaration && ts.isConstructorDeclaration(declaration)
    ? ownConstructorsOf(declaration.parent).find(({ body }) => body)
    : undefined;
}

/** In JavaScript the doc comment holds the types, so it is copied like code. */
function docOf(draft: Draft, node: ClassNode, { declaration }: ts.Signature, at: InsertionPoint): string {
  if (!declaration || draft.project.isLibrary(declaration.getSourceFile())) return "";
  if (!isInJavaScript(declaration)) {
    const doc = declaration.parent === node ? docCommentOf(declaration) : "";
    return doc.replace(/\n\s*\* @(constructor|constructs|class)\b.*/g, "");
  }
  const comment = ts.getJSDocCommentsAndTags(declaration).findLast(ts.isJSDoc);
  const templates = ts
    .getJSDocTags(node)
    .filter(ts.isJSDocTemplateTag)
    .map((tag) => tag.getText().replace(/[\s*]+$/, ""));
  return withDocTags(comment ? copyCode(draft, comment, at) : "", templates);
}
