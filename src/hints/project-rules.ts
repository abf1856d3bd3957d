// The rules that need the whole project.
import { ts } from "ts-morph";
import { attempt } from "../engine/errors";
import { memoized } from "../engine/memoized";
import { isLiteral } from "../engine/patterns/branching/constants";
import { factoriesOf } from "../engine/patterns/factories/factories";
import { keyedFactoriesIn } from "../engine/patterns/factories/keyed-factories";
import { isTestPath } from "../engine/project/paths";
import type { Project } from "../engine/project/project";
import { usesOf } from "../engine/semantics/class-uses";
import { type ClassNode, isConcrete, typeDeclarationAt } from "../engine/semantics/hierarchy";
import { publishingEntryOf } from "../engine/semantics/publication";
import { declaredName, subjectName } from "../engine/semantics/symbols";
import { descendants, pathOf } from "../engine/syntax/nodes";
import { isPlaceholder } from "../engine/transforms/named-arguments/parameters";
import { missingProductsIn } from "../refactorings/add-product/missing";
import { choicesIn } from "../refactorings/conditional-to-factory/choice";
import { occurrencesOf } from "../refactorings/conditional-to-factory/copies";
import { productNoun } from "../refactorings/conditional-to-factory/result";
import { bypassingSites } from "../refactorings/use-factory";
import type { Fix, Hint, HintSettings, RuleOf } from "./api";
import { isFactoryBody, isWorthAFactory } from "./choices";
import { type Finding, hintsOfRules } from "./finding";

type ProjectRule = (project: Project, files: readonly ts.SourceFile[]) => Finding[];

const projectRules: Record<RuleOf<"project">, ProjectRule> = {
  "repeated-construction": repeatedChoices,
  "bypassed-factory": bypassedFactories,
  "long-parameter-list": longParameterLists,
  "missing-product": missingProducts,
};

/** Only the hints that lie in `files`. */
export function hintsInProject(
  project: Project,
  files: readonly ts.SourceFile[],
  settings: HintSettings,
): Hint[] {
  const paths = new Set(files.map(pathOf));
  return hintsOfRules(projectRules, settings, (rule) =>
    rule(project, files).filter(({ node }) => paths.has(pathOf(node))),
  );
}

function repeatedChoices(project: Project, files: readonly ts.SourceFile[]): Finding[] {
  const reported = new Set<ts.Node>();
  return files
    .flatMap(choicesIn)
    .filter(isWorthAFactory)
    .flatMap((choice) => {
      if (reported.has(choice.nodes[0])) return [];
      const places =
        attempt(() => occurrencesOf(project, choice))?.map((occurrence) => occurrence.choice.nodes[0]) ?? [];
      if (places.length < 2) return [];
      const fileCount = new Set(places.map(pathOf)).size;
      const spread = fileCount === places.length ? `in ${fileCount} files` : `in ${places.length} places`;
      const message = `This choice of ${productNoun(project, choice)} is repeated ${spread}, and each needs every new class.`;
      return places
        .filter((node) => !reported.has(node) && reported.add(node))
        .map((node) => ({
          node,
          message,
          refactoring: "conditional-to-factory",
          related: places.filter((other) => other !== node),
        }));
    });
}

/** A test may well construct a class itself, and so may code that is a factory in all but name. */
function bypassedFactories(project: Project, files: readonly ts.SourceFile[]): Finding[] {
  const chosenIn = memoized((file: ts.SourceFile) =>
    choicesIn(file)
      .filter(isFactoryBody)
      .flatMap(({ sites }) => sites),
  );
  const isChosen = (site: ts.NewExpression): boolean => chosenIn(site.getSourceFile()).includes(site);
  const classes = files
    .filter((file) => !isTestPath(project.shown(file.fileName)))
    .flatMap((file) => descendants(file, ts.isNewExpression))
    .flatMap(({ expression }) => typeDeclarationAt(project, expression) ?? [])
    .filter((node): node is ClassNode => isConcrete(node) && project.isEditable(node));
  return [...new Set(classes)].flatMap((node) => {
    const factory = factoriesOf(project, node).find(({ isEvident }) => isEvident);
    const sites = factory ? bypassingSites(project, node, factory) : [];
    const fixes: Fix[] = [
      { title: `Use ${factory?.label} here`, options: {} },
      ...(sites.length > 1
        ? [{ title: `Use ${factory?.label} at all ${sites.length} sites`, options: { all: true } }]
        : []),
    ];
    return sites
      .filter((site) => !isTestPath(project.shown(pathOf(site))) && !isChosen(site))
      .map((site) => ({
        node: site,
        message: `This \`new\` goes around \`${factory?.label}\`, and will miss any change made there.`,
        refactoring: "use-factory",
        fixes,
      }));
  });
}

const fewestParameters = 5;

function longParameterLists(project: Project, files: readonly ts.SourceFile[]): Finding[] {
  const isBare = (value: ts.Expression | undefined): boolean =>
    !!value && isLiteral(value) && !ts.isStringLiteralLike(value);
  const isObscure = ({ arguments: values }: ts.NewExpression): boolean =>
    !!values?.some((value, index) => isPlaceholder(value) || (isBare(value) && isBare(values[index + 1])));
  return files
    .flatMap((file) => descendants(file, ts.isConstructorDeclaration))
    .filter(({ parameters, body }) => body && parameters.length >= fewestParameters)
    .flatMap((constructor) => {
      const { parent: node, parameters } = constructor;
      const sites = usesOf(project, node).sites.filter(isObscure);
      // Code outside the project would still call a published constructor by position.
      if (sites.length < 2 || publishingEntryOf(project, node)) return [];
      return {
        node: constructor,
        message: `\`${subjectName(node)}\` takes ${parameters.length} values by position, and ${sites.length} of its calls do not show which is which.`,
        refactoring: "options-object",
        related: sites,
      };
    });
}

function missingProducts(project: Project): Finding[] {
  const files = project.files.filter(
    (file) => project.isEditable(file) && !isTestPath(project.shown(file.fileName)),
  );
  const factories = files.flatMap((file) => keyedFactoriesIn(project, file));
  return files
    .flatMap((file) => missingProductsIn(project, file))
    .filter(({ node }) => !factories.some(({ known }) => known.has(node)))
    .map(({ node, factory, option }) => {
      const hasRival = factories.some(
        (other) => other !== factory && other.types.some((type) => factory.types.includes(type)),
      );
      const subject = factory.isNamed
        ? `\`${factory.name}\``
        : `The factory at ${project.where(factory.holder)}`;
      return {
        node: node.name ?? node,
        message: `${subject} does not know \`${declaredName(node)}\`, so no key can make one.`,
        refactoring: "add-product",
        fixes: [{ title: `Add it to ${factory.name}`, options: hasRival ? { factory: option } : undefined }],
        related: [factory.holder],
      };
    });
}
