import { ts } from "ts-morph";
import type { Entry } from "../../engine/patterns/factories/entries";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import { type ClassNode, instanceTypeOf } from "../../engine/semantics/hierarchy";
import {
  constructSignaturesOf,
  mayBeOmitted,
  ownConstructorsOf,
  parameterOf,
} from "../../engine/semantics/signatures";
import {
  contains,
  enclosingFunction,
  isInJavaScript,
  isStatic,
  someDescendant,
} from "../../engine/syntax/nodes";

/** A value that the factory has at hand. */
interface Source {
  readonly code: string;
  /** What it is called, here or by the constructors that get it. */
  readonly names: readonly string[];
  readonly type: ts.Type;
  /** Whether the factory's callers give it, so that it may serve a parameter of another name. */
  readonly isGiven: boolean;
}

/** The arguments for the class from what the other entries pass and the factory is given, or the parameter that none fits. */
export function argumentsFor(
  project: Project,
  factory: KeyedFactory,
  node: ClassNode,
): { passed: string[] } | { missing: string } {
  const { checker } = project;
  const sources = sourcesOf(project, factory);
  let missing = "";
  for (const { parameters } of constructSignaturesOf(project, node)) {
    const fits = (source: Source, parameter: ts.Symbol): boolean =>
      isInJavaScript(node) || checker.isTypeAssignableTo(source.type, checker.getTypeOfSymbol(parameter));
    const named = parameters.map((parameter) =>
      sources.find((source) => source.names.includes(plain(parameter.name)) && fits(source, parameter)),
    );
    const used = new Set(named.map((source) => source?.code));
    const passed = parameters.map((parameter, index) => {
      const source =
        named[index] ??
        (mayBeOmitted(parameterOf(parameter))
          ? undefined
          : sources.find((other) => other.isGiven && !used.has(other.code) && fits(other, parameter)));
      used.add(source?.code);
      return source?.code;
    });
    const lacking = parameters.find(
      (parameter, index) => passed[index] === undefined && !mayBeOmitted(parameterOf(parameter)),
    );
    if (!lacking)
      return {
        passed: passed.slice(0, passed.findLastIndex(Boolean) + 1).map((code) => code ?? "undefined"),
      };
    missing ||= lacking.name;
  }
  return missing ? { missing } : { passed: [] };
}

/** What a factory object was given in its constructor and the class takes, by the position at which it does. */
export function fieldsFor(
  project: Project,
  { holder }: Pick<KeyedFactory, "holder">,
  node: ClassNode,
): Map<number, string> {
  const { checker } = project;
  const owner = holder.parent as ts.Node | undefined;
  const [signature, overload] = constructSignaturesOf(project, node);
  if (!owner || !ts.isClassLike(owner) || isStatic(holder) || !signature || overload) return new Map();
  const given = (ownConstructorsOf(owner).at(-1)?.parameters ?? []).map(({ name }) => name.getText());
  const fields = instanceTypeOf(project, owner)
    .getProperties()
    .filter(({ name }) => given.includes(name));
  const supplied = new Map<number, string>();
  for (const [position, parameter] of signature.parameters.entries()) {
    const wanted = checker.getTypeOfSymbol(parameter);
    const isObject = (wanted.getNonNullableType().flags & ts.TypeFlags.Object) !== 0;
    const fitting = fields.filter((field) =>
      checker.isTypeAssignableTo(checker.getTypeOfSymbol(field), wanted),
    );
    const field =
      fitting.find(({ name }) => plain(name) === plain(parameter.name)) ??
      fitting.find((other) => isObject && checker.getTypeOfSymbol(other) === wanted);
    if (field && ![...supplied.values()].includes(`this.${field.name}`))
      supplied.set(position, `this.${field.name}`);
  }
  return supplied;
}

/** The function in a table's entry that constructs the product. */
export function creatorOf({ node, construction }: Entry): ts.FunctionLikeDeclaration | undefined {
  const creator = enclosingFunction(construction);
  return creator && contains(node, creator) ? creator : undefined;
}

/** The creator with the most parameters, which a new one is modelled on. */
export function widestCreator({ entries }: KeyedFactory): ts.FunctionLikeDeclaration | undefined {
  return entries
    .flatMap((entry) => creatorOf(entry) ?? [])
    .sort((a, b) => b.parameters.length - a.parameters.length)[0];
}

function sourcesOf(project: Project, factory: KeyedFactory): Source[] {
  const { checker } = project;
  const [{ subject, node }] = factory.entries;
  const owner = subject ? enclosingFunction(node) : widestCreator(factory);
  const outer = subject ? undefined : enclosingFunction(node);
  const parameters = [...(owner?.parameters ?? []), ...(outer?.parameters ?? [])].filter(
    ({ name, dotDotDotToken }) => ts.isIdentifier(name) && !dotDotDotToken,
  );
  const isKey = (name: string): boolean =>
    !!subject && someDescendant(subject, (part) => ts.isIdentifier(part) && part.text === name);
  const passed = factory.entries.flatMap((entry) => {
    const { construction } = entry;
    if (
      !ts.isCallOrNewExpression(construction) ||
      (!subject && (creatorOf(entry)?.parameters.length ?? 0) > 0 && creatorOf(entry) !== owner)
    )
      return [];
    const receivers = checker.getResolvedSignature(construction)?.parameters ?? [];
    return (construction.arguments ?? []).flatMap((argument, index): Source | [] => {
      const { inputs } = capturesOf(project, [argument]);
      const isSpecific =
        ts.isSpreadElement(argument) ||
        ts.isLiteralExpression(argument) ||
        inputs.some(({ declaration }) => !ts.isParameter(declaration) && contains(entry.node, declaration));
      const names = [plain(receivers[index]?.name ?? "")];
      return isSpecific
        ? []
        : {
            code: argument.getText(),
            names,
            type: checker.getTypeAtLocation(argument),
            isGiven: ts.isIdentifier(argument) && inputs.length > 0,
          };
    });
  });
  const fromParameters = parameters.map(({ name }): Source => ({
    code: name.getText(),
    names: [plain(name.getText())],
    type: checker.getTypeAtLocation(name),
    isGiven: !isKey(name.getText()),
  }));
  const properties = fromParameters
    .filter(({ type }) => type.flags & ts.TypeFlags.Object)
    .flatMap(({ code, type }) =>
      type.getProperties().map((property): Source => ({
        code: `${code}.${property.name}`,
        names: [plain(property.name)],
        type: checker.getTypeOfSymbol(property),
        isGiven: false,
      })),
    );
  return [...fromParameters, ...passed, ...properties];
}

function plain(name: string): string {
  return name.replace(/^_+/, "").toLowerCase();
}
