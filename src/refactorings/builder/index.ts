import { ts } from "ts-morph";
import { declare } from "../../engine/codegen/edits/declarations";
import { type Declared, destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { refer } from "../../engine/codegen/imports/refer";
import { printType } from "../../engine/codegen/printing/print-type";
import { angled } from "../../engine/codegen/signatures/type-parameters";
import type { Project } from "../../engine/project/project";
import { constructorAccessOf } from "../../engine/semantics/access";
import { capturesOf } from "../../engine/semantics/captures";
import { usesOf } from "../../engine/semantics/class-uses";
import { type Cursor, headAtCursor } from "../../engine/semantics/cursor";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { expressionsRunBy } from "../../engine/semantics/load-time";
import { accepts, constructSignaturesOf, ownConstructorsOf } from "../../engine/semantics/signatures";
import { subjectName } from "../../engine/semantics/symbols";
import { concreteClassAtCursor, isOnConstruction } from "../../engine/semantics/targets";
import { nameOption } from "../../engine/session/declaration-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { codeOf, indentRest } from "../../engine/syntax/code";
import { isInJavaScript, pathOf, refuse, statementOf } from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import { namedArgumentsOf, needsLines } from "../../engine/transforms/named-arguments/arguments";
import { withComments } from "../../engine/transforms/named-arguments/list-comments";
import {
  type NamedParameter,
  namedParametersOf,
  siteOf,
} from "../../engine/transforms/named-arguments/parameters";
import { listOddSites, removeUnusedAliases, requireEagerImport } from "../../engine/transforms/rewrite-sites";
import { addBuilder, stepNameOf } from "./builder-class";

interface Options {
  readonly name: string;
}

const fewestOffered = 3;

export const builder = defineRefactoring<ClassNode, Options>({
  id: "builder",
  title: "Generate Builder",
  kind: "extract",
  summary: "Builds an object step by step, by name, and does not compile while a required value is missing.",
  offeredAt: isOnLongConstructor,
  findTarget: concreteClassAtCursor,
  options: {
    name: nameOption(
      {
        title: "Builder name",
        description: "The name of the builder.",
        default: "the class's name with `Builder`",
      },
      ({ target }) => [`${subjectName(target)}Builder`, `Fluent${subjectName(target)}Builder`],
    ),
  },
  plan(target, { name }, draft) {
    const { project } = draft;
    const signature = signatureToBuild(project, target);
    const { sites } = usesOf(project, target);
    const declared = declare(draft, destinationAt(project, pathOf(target), target), name);
    const parameters = namedParametersOf(draft, signature, sites.map(siteOf), declared.destination);

    const nested = new NestedEdits();
    for (const site of innermostFirst(sites)) {
      draft.rewrite(site, () => {
        if (expressionsRunBy(project, statementOf(target)).includes(site))
          refuse(site, "It may run while the class is being declared, before the builder can use it.");
        requireEagerImport(draft, site);
        nested.add(site, [substitution(site, chainFor(draft, site, target, declared, parameters, nested))]);
      });
    }
    nested.applyTo(draft);
    listOddSites(draft, target);
    removeUnusedAliases(draft, target);
    addBuilder(draft, target, declared, parameters, sites);
  },
});

function isOnLongConstructor(cursor: Cursor): boolean {
  const owner =
    headAtCursor(cursor, ts.isConstructorDeclaration)?.parent ?? headAtCursor(cursor, ts.isClassLike);
  const list = owner
    ? ownConstructorsOf(owner).at(-1)?.parameters
    : headAtCursor(cursor, ts.isNewExpression)?.arguments;
  return isOnConstruction(cursor) && (list?.length ?? 0) >= fewestOffered;
}

/** `build` passes every argument, so it needs one signature that takes what any other does. */
function signatureToBuild(project: Project, target: ClassNode): ts.Signature {
  const name = `\`${subjectName(target)}\``;
  const access = constructorAccessOf(project, target);
  if (access !== "public")
    refuse(target, `The constructor of ${name} is ${access}, so a builder could not call it.`);
  const all = constructSignaturesOf(project, target);
  const signature =
    all.find((widest) => all.every((other) => other === widest || accepts(project, widest, other))) ??
    refuse(
      target,
      `No overload of ${name} takes what all the others do. Try named-constructors.`,
      "named-constructors",
    );
  if (signature.parameters.length < 2)
    refuse(
      target,
      `The constructor of ${name} has fewer than two parameters, so there is nothing to tell apart.`,
    );
  const { declaration } = signature;
  const body =
    declaration &&
    ts.isConstructorDeclaration(declaration) &&
    ownConstructorsOf(declaration.parent).at(-1)?.body;
  const counted = body && capturesOf(project, [body]).functionBound.find(ts.isIdentifier);
  if (counted)
    refuse(counted, `${name} can tell how many arguments it gets, and a builder would pass them all.`);
  return signature;
}

function chainFor(
  draft: Draft,
  site: ts.NewExpression,
  target: ClassNode,
  declared: Declared,
  parameters: readonly NamedParameter[],
  nested: NestedEdits,
): string {
  const head = site.getSourceFile().text.slice(site.getStart(), site.expression.getStart());
  if (head.includes("/")) refuse(site, "A comment between `new` and the class would be lost.");
  const named = namedArgumentsOf(draft.project, siteOf(site), parameters, nested);
  const steps = named.flatMap((argument) =>
    withComments(
      argument.code === undefined ? undefined : `.${stepNameOf(argument.parameter)}(${argument.code})`,
      argument,
    ),
  );
  const start = `${refer(draft, declared, site)}.create${typeArgumentsOf(draft, site, target)}()`;
  const chain = [start, ...steps, ".build()"];
  return needsLines(siteOf(site), named)
    ? indentRest(chain.join("\n"), draft.styleAt(site).indent)
    : chain.join("");
}

/** A chain starts before it has the values from which `new` inferred them. */
function typeArgumentsOf(draft: Draft, site: ts.NewExpression, target: ClassNode): string {
  if (!target.typeParameters || isInJavaScript(site)) return "";
  if (site.typeArguments) return angled(site.typeArguments.map((argument) => codeOf(argument)));
  const { checker } = draft.project;
  const inferred = checker.getTypeArguments(checker.getTypeAtLocation(site) as ts.TypeReference);
  const classArguments = inferred.slice(
    -target.typeParameters.length - Number(inferred.length > target.typeParameters.length),
  );
  return angled(
    classArguments.slice(0, target.typeParameters.length).map((type) => printType(draft, type, site)),
  );
}
