// Recognises a factory that has a method, or a function, for each implementation of one type.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { usesOf } from "../../semantics/class-uses";
import {
  type ClassNode,
  implementationsOf,
  supertypesOf,
  type TypeDeclaration,
  typeDeclarationAt,
} from "../../semantics/hierarchy";
import { declaredName } from "../../semantics/symbols";
import { enclosingFunction } from "../../syntax/nodes";

export interface ProductMethod {
  readonly code: ts.MethodDeclaration | ts.FunctionDeclaration;
  readonly product: ClassNode;
}

export interface MethodFactory {
  readonly kind: "methods";
  readonly name: string;
  /** The class, the object or the file. */
  readonly holder: ts.Node;
  readonly type: TypeDeclaration;
  /** In source order. */
  readonly methods: readonly [ProductMethod, ...ProductMethod[]];
  readonly known: ReadonlySet<ClassNode>;
}

/** Those for a type that the class has, whether they know the class or not. */
export function methodFactoriesFor(project: Project, node: ClassNode): MethodFactory[] {
  const types = supertypesOf(project, node).filter((type) => project.isEditable(type));
  const found = types.flatMap((type) => {
    const all = [...(ts.isClassLike(type) ? [type] : []), ...implementationsOf(project, type)]
      .flatMap((product) =>
        usesOf(project, product).sites.flatMap((site): ProductMethod | [] => {
          const code = methodReturning(project, site, [type, product]);
          return code ? { code, product } : [];
        }),
      )
      .sort((a, b) => a.code.pos - b.code.pos);
    return [...new Set(all.map(({ code }) => code.parent))].flatMap((holder): MethodFactory | [] => {
      const methods = all.filter(({ code }) => code.parent === holder) as [ProductMethod];
      const known = new Set(methods.map(({ product }) => product));
      const named = ts.isObjectLiteralExpression(holder) ? holder.parent : holder;
      const name = declaredName(ts.isSourceFile(holder) ? methods[0].code : named);
      // A class that implements a contract has just the methods of that.
      const isBound = ts.isClassLike(holder) && !!holder.heritageClauses;
      return known.size > 1 && !isBound ? { kind: "methods", name, holder, type, methods, known } : [];
    });
  });
  return found.filter(({ holder }, index) => found.findIndex((other) => other.holder === holder) === index);
}

/** The creation method that does nothing but return the instance as one of the types. */
function methodReturning(
  project: Project,
  site: ts.NewExpression,
  types: readonly TypeDeclaration[],
): ProductMethod["code"] | undefined {
  const code = enclosingFunction(site);
  if (!code || !(ts.isMethodDeclaration(code) || ts.isFunctionDeclaration(code))) return undefined;
  const isWhole = ts.isReturnStatement(site.parent) && code.body?.statements[0] === site.parent;
  const result = code.type && ts.isTypeReferenceNode(code.type) ? code.type.typeName : undefined;
  const isOfType = !!result && types.some((type) => typeDeclarationAt(project, result) === type);
  return isWhole && isOfType && /^(create|make)\p{Lu}/u.test(declaredName(code)) ? code : undefined;
}
