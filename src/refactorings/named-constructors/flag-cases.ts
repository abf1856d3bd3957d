import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { wordFor } from "../../engine/codegen/printing/constants";
import {
  type Constant,
  constantAt,
  constantsOfType,
  distinct,
  inDeclaredOrder,
} from "../../engine/patterns/branching/constants";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { symbolAt } from "../../engine/semantics/symbols";
import { lowerFirst } from "../../engine/syntax/names";
import { contains, isConst, isParameterProperty, isWritten } from "../../engine/syntax/nodes";
import { oppositeOf } from "../../engine/syntax/opposites";
import type { Constructor } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import type { SpecialisedBody } from "../../engine/transforms/constructors/specialised-body";
import type { Knowledge } from "../../engine/transforms/specialise/knowledge";
import { isSameCode } from "../../engine/transforms/specialise/specialise";
import { type Case, type Cases, type Dispatch, neededParameters, specialisedFor } from "./cases";
import type { Flag } from "./flag";
import { namesForValue } from "./names";

export function flagCases(project: Project, owner: Constructor, flag: Flag): Cases {
  const { parameter } = flag;
  const position = owner.parameters.indexOf(parameter);
  const { sites } = usesOf(project, owner.parent);
  const given = new Map(sites.map((site) => [site, flagAt(project, site, parameter, position)]));
  const { values, isClosed, isBoolean } = valuesOf(project, flag, [...given.values()]);
  const run = (known: Knowledge): SpecialisedBody =>
    specialisedFor(project, owner, new Map([[parameter, known]]));
  const isOnlyTestedForPresence = flag.tests.every(({ node }) =>
    /[!=]==? (null|undefined)$/.test(node.getText()),
  );
  const cases: Case[] = [];
  const wayFor = (value: Constant | undefined): Dispatch["ways"][number] => {
    const specialised = run(value ?? { excluded: values.map((constant) => constant.value) });
    if (!specialised.constructs) return { value, specialised };
    // No value at all, or one that the type does not list, earns a method only if it does something new.
    const isMinor = !value || value.value === undefined || value.value === null;
    const twin =
      isMinor && !isParameterProperty(parameter)
        ? cases.find((other) =>
            isSameCode(owner.body.statements, other.specialised.rewrites, specialised.rewrites),
          )
        : undefined;
    // A `default` that only a value outside the type can reach still has to do for it what it did.
    const isSpelledOut =
      [...given.values()].includes(undefined) &&
      specialised.steps.some(({ parent }) => ts.isDefaultClause(ts.isBlock(parent) ? parent.parent : parent));
    if (twin || (!value && isClosed && !isSpelledOut)) return { value, specialised, target: twin };
    const needed = neededParameters(project, specialised).filter(
      (neededParameter) => !value || neededParameter !== parameter,
    );
    const target: Case = {
      preferredNames: value
        ? preferredNamesFor(value, flag.name, isOnlyTestedForPresence)
        : [isClosed ? `fromUnknown${pascalCase(flag.name)}` : "custom", `from${pascalCase(flag.name)}`],
      signature: owner,
      specialised,
      constants: new Map(value ? [[position, value]] : []),
      taken: needed.map((taken) => owner.parameters.indexOf(taken)),
      isLeftover: isMinor && isClosed,
    };
    cases.push(target);
    return { value, specialised, target };
  };
  // A value of an open type that only throws, as all unknown ones do, needs no way of its own.
  const isTested = (constant?: Constant): boolean =>
    flag.tests.some(({ constants }) =>
      constants.some((node) => constantAt(project, node)?.value === constant?.value),
    );
  const listed = values
    .map(wayFor)
    .filter((way) => isClosed || way.specialised.constructs || isTested(way.value));
  const isAnyOther = [...given.values()].some(
    (constant) => !constant || !listed.some(({ value }) => value?.value === constant.value),
  );
  const ways = isBoolean || !(isAnyOther || isClosed) ? listed : [...listed, wayFor(undefined)];
  const caseOf = new Map(
    [...given].flatMap(([site, constant]) => {
      const way =
        constant &&
        (ways.find(({ value }) => value && value.value === constant.value) ??
          ways.find(({ value }) => !value));
      return way?.target ? [[site, way.target] as const] : [];
    }),
  );
  const uses = usesOfLocal(project, parameter);
  const obstacle = uses.some(isWritten)
    ? `it assigns to \`${flag.name}\``
    : uses.some((use) => !contains(owner.body, use))
      ? `a default value depends on \`${flag.name}\``
      : undefined;
  return { owner, cases, caseOf, obstacle, dispatch: { flag, isBoolean, ways } };
}

/** The flag's value at a site, if that is a constant. */
function flagAt(
  project: Project,
  site: ts.NewExpression,
  { initializer }: ts.ParameterDeclaration,
  position: number,
): Constant | undefined {
  if (site.arguments?.slice(0, position + 1).some(ts.isSpreadElement)) return undefined;
  const argument = site.arguments?.[position];
  const local =
    argument && ts.isIdentifier(argument) ? symbolAt(project, argument)?.valueDeclaration : undefined;
  const copied = local && ts.isVariableDeclaration(local) && isConst(local) ? local.initializer : undefined;
  const given = argument
    ? (constantAt(project, argument) ?? (copied && constantAt(project, copied)))
    : { value: undefined };
  return given && given.value === undefined && initializer ? constantAt(project, initializer) : given;
}

function valuesOf(
  project: Project,
  { parameter, tests }: Flag,
  given: readonly (Constant | undefined)[],
): { values: Constant[]; isClosed: boolean; isBoolean: boolean } {
  const known = (expression: ts.Expression | undefined): Constant[] =>
    [(expression && constantAt(project, expression)) ?? []].flat();
  const tested = tests.flatMap(({ constants }) => constants.flatMap(known));
  const passed = [...known(parameter.initializer), ...given.flatMap((constant) => constant ?? [])];
  const { listed, isClosed } = constantsOfType(project, project.checker.getTypeAtLocation(parameter.name));
  const isPresent = ({ value }: Constant): boolean => value !== undefined && value !== null;
  const mayBeOmitted = parameter.questionToken ? [{ value: undefined }] : [];
  const absent = [...listed, ...passed, ...mayBeOmitted].filter(
    (candidate) => !isPresent(candidate) && !(candidate.value === undefined && parameter.initializer),
  );
  const isUnread = tested.length === 0 && tests.some(({ constants }) => constants.length > 0);
  if (!isUnread && tested.every(({ value }) => typeof value === "boolean")) {
    const values = distinct([{ value: true }, { value: false }, ...absent]);
    return { values, isClosed: true, isBoolean: tested.length === 0 || isClosed };
  }
  const spelled = (constant: Constant): Constant =>
    [constant, ...tested, ...known(parameter.initializer), ...passed.filter(isQualified)].find(
      ({ value, spelling }) => spelling && value === constant.value,
    ) ?? constant;
  const alias = parameter.type && project.checker.getTypeFromTypeNode(parameter.type).aliasSymbol;
  const declared = isClosed
    ? inDeclaredOrder(listed.filter(isPresent), alias?.declarations?.[0] ?? parameter).map(spelled)
    : tested;
  // In an open type, the one value that is passed but never tested gives the `else` its name.
  const untested = distinct(passed.filter(isPresent))
    .filter(({ value }) => !tested.some((constant) => constant.value === value))
    .map(({ value }) => spelled({ value }));
  return {
    values: distinct([...declared, ...(untested.length === 1 ? untested : []), ...absent]),
    isClosed,
    isBoolean: false,
  };
}

/** `isSetting` if the flag's truth picks no branch, and is just one more thing that the object has or lacks. */
function preferredNamesFor(constant: Constant, flag: string, isSetting: boolean): string[] {
  const { value } = constant;
  const [, verb = "", noun = ""] =
    /^(?:(Is|Has|Use|With|Should|As|In|Emit|Enable|Include|Notify|Show)(?=\p{Lu}))?(.*)$/u.exec(
      pascalCase(flag),
    ) ?? [];
  if (value === undefined || value === null) return [isSetting ? `withDefault${noun}` : `without${noun}`];
  if (typeof value !== "boolean") return namesForValue(wordFor(constant, flag), flag);
  const opposite = oppositeOf(noun);
  if (!opposite && (verb ? !/^(Is|Should|As|In)$/.test(verb) : isSetting))
    return [`${value ? "with" : "without"}${noun}`];
  const word = value ? noun : (opposite ?? `Not${noun}`);
  return [lowerFirst(word), `create${word}`];
}

/** `System.Polar` names a value for everyone, where a caller's own constant does not. */
function isQualified({ spelling }: Constant): boolean {
  return !!spelling && "kind" in spelling && ts.isPropertyAccessExpression(spelling);
}
