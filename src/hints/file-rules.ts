// The rules that need only one file's syntax.
import { ts } from "ts-morph";
import { nameOfFunction } from "../engine/patterns/branching/branchings";
import { constantsOf } from "../engine/patterns/branching/tests";
import { isInFactory } from "../engine/patterns/factories/factories";
import { picksConstants, valueChoicesIn } from "../engine/patterns/value-choices";
import { listed } from "../engine/syntax/names";
import { descendants, isWithin } from "../engine/syntax/nodes";
import { twoPhaseInitsIn } from "../refactorings/async-factory/phases";
import { choicesIn } from "../refactorings/conditional-to-factory/choice";
import { flagChoosingIn } from "../refactorings/named-constructors/flag";
import { isSplittable, splittableMethodsOf } from "../refactorings/split-interface/body";
import type { Hint, HintSettings, RuleOf } from "./api";
import {
  parallelSwitchesIn,
  repeatedTestsIn,
  stateMachinesIn,
  typeCodesIn,
  valueSwitchesIn,
} from "./branchings";
import { classNamesOf, isAboutConstruction, isFactoryBody, isWorthAFactory } from "./choices";
import { type Finding, hintsOfRules } from "./finding";
import { isOneWhole } from "./interfaces";

type FileRule = (file: ts.SourceFile, settings: HintSettings) => Finding[];

const fileRules: Record<RuleOf<"file">, FileRule> = {
  "conditional-construction": (file) =>
    choicesIn(file)
      .filter((choice) => isWorthAFactory(choice) && isAboutConstruction(choice) && !isFactoryBody(choice))
      .map((choice) => ({
        node: choice.nodes[0],
        message: `This code chooses among ${briefly(classNamesOf(choice))}, so it has to change for every new class.`,
        refactoring: "conditional-to-factory",
      })),

  "large-interface": (file, { largeInterfaceMethods }) =>
    descendants(file, isSplittable).flatMap((type) => {
      const { length } = splittableMethodsOf(type);
      if (length < largeInterfaceMethods || isOneWhole(type)) return [];
      const message = `\`${type.name.text}\` has ${length} methods, and every client and every fake depends on them all.`;
      return { node: type.name, message, refactoring: "split-interface" };
    }),

  "state-branching": (file) =>
    stateMachinesIn(file).map(({ host, name, declaration, branchings }) => ({
      node: (declaration && ts.getNameOfDeclaration(declaration)) ?? host.name ?? host,
      message: `${branchings.length} methods branch on \`${name}\`, so the rules of each state are spread over all of them.`,
      refactoring: "state",
      related: branchings.map(({ tests: [first] }) => first.read),
    })),

  "parallel-switches": (file) =>
    parallelSwitchesIn(file).map(({ name, branchings }) => ({
      node: branchings[0].tests[0].read,
      message: `${briefly(branchings.map(({ owner }) => nameOfFunction(owner) ?? "default"))} each switch on \`${name}\`, so a new case means editing them all.`,
      refactoring: "strategy",
      related: branchings.slice(1).map(({ tests: [first] }) => first.read),
    })),

  "repeated-tests": (file) =>
    repeatedTestsIn(file).map(({ branchings }) => ({
      node: branchings[0].tests[0].read,
      message: `The rules for each \`${branchings[0].key}\` are mixed into ${briefly(branchings.map(({ owner }) => nameOfFunction(owner) ?? "default"))}, so a new case means editing the code around them.`,
      refactoring: "strategy",
      related: branchings.flatMap(({ tests }) => tests.map(({ read }) => read)).slice(1),
    })),

  "type-code": (file) =>
    typeCodesIn(file).map(({ host, name, branchings }) => ({
      node: host.name ?? host,
      message: `\`${name}\` is fixed at construction, yet it is tested at each call of ${briefly(branchings.map(({ owner }) => nameOfFunction(owner) ?? "default"))}.`,
      refactoring: "subclasses",
      related: branchings.map(({ tests: [first] }) => first.read),
    })),

  "value-switch": (file) =>
    valueSwitchesIn(file).map(({ key, rows }) => ({
      node: key,
      message: `These ${rows.length} branches only pick a value by \`${key.getText()}\`, which a table shows at a glance.`,
      refactoring: "lookup-table",
    })),

  "flag-constructor": (file) =>
    descendants(file, ts.isConstructorDeclaration).flatMap((constructor) => {
      const flag = flagChoosingIn(constructor);
      // A flag that only picks constants is a key, and no way to build the object.
      const picked = flag
        ? valueChoicesIn(constructor)
            .filter(picksConstants)
            .flatMap(({ code }) => code)
        : [];
      if (
        !flag ||
        (constantsOf(flag.tests).length > 2 && flag.tests.every(({ read }) => isWithin(picked, read)))
      )
        return [];
      const message = `\`${flag.name}\` decides what this constructor does, which a call does not make plain.`;
      return { node: flag.parameter, message, refactoring: "named-constructors" };
    }),

  "two-phase-init": (file) =>
    twoPhaseInitsIn(file)
      .filter(({ site }) => !isInFactory(site) && !isInOwnClass(site))
      .map(({ site, method }) => ({
        node: site,
        message: `This \`${site.expression.getText()}\` is only half made until \`${method}\` is awaited, which any caller can forget.`,
        refactoring: "async-factory",
      })),
};

export function hintsInFile(file: ts.SourceFile, settings: HintSettings): Hint[] {
  return file.isDeclarationFile ? [] : hintsOfRules(fileRules, settings, (rule) => rule(file, settings));
}

function isInOwnClass(site: ts.NewExpression): boolean {
  return ts.findAncestor(site, ts.isClassLike)?.name?.text === site.expression.getText();
}

function briefly(names: readonly string[]): string {
  return names.length > 3 ? `\`${names[0]}\`, \`${names[1]}\` and ${names.length - 2} more` : listed(names);
}
