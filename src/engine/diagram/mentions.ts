import { ts } from "ts-morph";
import type { Relation } from "../pictures";
import type { Project } from "../project/project";
import { declarationAt } from "../semantics/symbols";
import { descendants, nameText } from "../syntax/nodes";
import { type Difference, heritageOf } from "./differences";
import { definitionOf, type Unit, unitsOf } from "./outline";

export interface Mention {
  readonly unit: Unit;
  readonly kind: Relation["kind"];
  /** Whether it is made in a body, where it says less about the design than in a signature. */
  readonly isInBody: boolean;
}

/** The supertypes of a unit, and the project's declarations that its new code names. */
export function mentionsOf(project: Project, { unit, change, code }: Difference): Mention[] {
  if (change === "removed") return [];
  const supertypes = heritageOf(unit).flatMap(({ token, types }) =>
    types.map(({ expression }) => ({
      unit: unitNamedBy(project, expression),
      kind: token === ts.SyntaxKind.ExtendsKeyword ? ("extends" as const) : ("implements" as const),
      isInBody: false,
    })),
  );
  const named = code
    .flatMap((node) => descendants(node, ts.isIdentifier))
    .map((name) => {
      const use =
        ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
      const isCreated = ts.isNewExpression(use.parent) && use.parent.expression === use;
      return {
        unit: unitNamedBy(project, name),
        kind: isCreated ? ("creates" as const) : ("uses" as const),
        isInBody: !ts.isTypeReferenceNode(name.parent) || ts.findAncestor(name, ts.isBlock) !== undefined,
      };
    });
  return [...supertypes, ...named].filter(
    (mention): mention is Mention => mention.unit !== undefined && mention.unit.nodes[0] !== unit.nodes[0],
  );
}

/** A shared instance, as in `const lightFactory = new LightFactory()`, stands for its class. */
function unitNamedBy(project: Project, name: ts.Node): Unit | undefined {
  const declaration = declarationAt(project, name);
  if (!declaration || project.isLibrary(declaration.getSourceFile())) return undefined;
  const unit = project
    .rememberFor("units", declaration.getSourceFile(), () => unitsOf(declaration.getSourceFile()))
    .find(({ nodes }) => nodes.some((node) => node === declaration || definitionOf(node) === declaration));
  if (unit?.kind !== "file") return unit;
  const value = definitionOf(declaration);
  const isUse = name.parent !== declaration && nameText(declaration) !== undefined;
  const isInstance = isUse && ts.isNewExpression(value) && value.expression !== name;
  const created = isInstance ? declarationAt(project, value.expression) : undefined;
  return isInstance && created && ts.isClassLike(created)
    ? unitNamedBy(project, value.expression)
    : undefined;
}
