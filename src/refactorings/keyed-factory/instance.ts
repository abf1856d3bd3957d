// What only a factory object has: a constructor, and a way to reach its users.
import { ts } from "ts-morph";
import { type Destination, isJavaScriptAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import { printParameter } from "../../engine/codegen/signatures/parameters";
import { UsageError } from "../../engine/errors";
import { type Injector, injectorsAt } from "../../engine/project/injectors";
import { dirname, isInside } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { constructSignaturesOf, mayBeOmitted, parameterOf } from "../../engine/semantics/signatures";
import { resolveAlias } from "../../engine/semantics/symbols";
import { bindingsOf } from "../../engine/syntax/imports";
import { listed } from "../../engine/syntax/names";
import { orUndefined } from "../../engine/syntax/type-text";
import { type Dependency, possibleDependencies } from "../../engine/transforms/products/keyed/dependencies";

export interface DependencyCode {
  readonly name: string;
  readonly type: string;
  readonly parameter: string;
  readonly decorators: string;
}

/** The dependencies that the option names, those that no product needs last. */
export function dependenciesNamed(
  project: Project,
  classes: readonly ClassNode[],
  names: readonly string[],
): Dependency[] {
  const possible = possibleDependencies(project, classes);
  const named = names.map((name) => {
    const found = possible.find((dependency) => dependency.name === name);
    if (!found) throw new UsageError(`No product's constructor has a parameter \`${name}\`.`);
    return found;
  });
  return named.sort((a, b) => Number(isOptional(project, a)) - Number(isOptional(project, b)));
}

/** The framework that will construct the factory. Of two in one repository, it is that of the code around. */
export function injectorFor(project: Project, destination: Destination): Injector | undefined {
  const [only, ...others] = injectorsAt(project.workspace, destination.path);
  if (!only || isJavaScriptAt(destination)) return undefined;
  const folder = project.workspace.configOf(destination.path).folder ?? dirname(destination.path);
  const isUsedAround = ({ module }: Injector): boolean =>
    project.filesWhere((text) => text.includes(module)).some(({ fileName }) => isInside(fileName, folder));
  return others.find((other) => !isUsedAround(only) && isUsedAround(other)) ?? only;
}

/** `@Injectable()`, with a note of what is left to do. Empty if the framework's package cannot be read. */
export function decoratorCode(
  draft: Draft,
  { module, decorator, registration }: Injector,
  name: string,
  at: Destination,
): string {
  const { project } = draft;
  const library = project
    .filesWhere((text) => text.includes(module))
    .flatMap(bindingsOf)
    .filter(({ from }) => from.specifier.text === module)
    .flatMap(({ from }) => project.checker.getSymbolAtLocation(from.specifier) ?? [])[0];
  const symbol = library && project.checker.tryGetMemberInModuleExports(decorator, library);
  const marking = symbol ? "" : `Mark \`${name}\` with \`@${decorator}()\`, once ${module} is installed. `;
  draft.note(`${marking}Add \`${name}\` to ${registration}.`);
  return symbol ? `@${refer(draft, resolveAlias(project, symbol), at)}()` : "";
}

/** With `isInjected`, a parameter keeps the token that a product has for it, and a note names those that need one. */
export function dependencyCode(
  draft: Draft,
  dependencies: readonly Dependency[],
  at: Destination,
  isInjected: boolean,
): DependencyCode[] {
  const { project } = draft;
  const tokenless: string[] = [];
  const code = dependencies.map((dependency) => {
    const { name, positions } = dependency;
    const [[node, position]] = [...positions] as [[ClassNode, number]];
    const [signature] = constructSignaturesOf(project, node) as [ts.Signature];
    const type = forwardedParameters(draft, signature, at)[position]?.type ?? "";
    const decorators = declarationsOf(project, dependency)
      .map((declaration) => (isInjected && declaration && ts.getDecorators(declaration)) || [])
      .find(({ length }) => length > 0);
    if (isInjected && !decorators && !dependency.type.isClass()) tokenless.push(name);
    const mayLack = isOptional(project, dependency);
    return {
      name,
      type: mayLack && type ? orUndefined(type) : type || "unknown",
      parameter: printParameter({ name, type, isOptional: mayLack }).typed,
      decorators: (decorators ?? []).map((decorator) => `${copyCode(draft, decorator, at)} `).join(""),
    };
  });
  if (tokenless.length > 0)
    draft.note(
      `Only a class is injected by its type. Name a token with \`@Inject\` for ${listed(tokenless)}.`,
    );
  return code;
}

function declarationsOf(
  project: Project,
  { positions }: Dependency,
): (ts.ParameterDeclaration | undefined)[] {
  return [...positions].map(([node, position]) => {
    const parameter = constructSignaturesOf(project, node)[0]?.parameters[position];
    return parameter && parameterOf(parameter);
  });
}

function isOptional(project: Project, dependency: Dependency): boolean {
  return declarationsOf(project, dependency).every(mayBeOmitted);
}
