// The rules that need only one file's syntax.
import { ts } from "ts-morph";
import { nameOfFunction } from "../engine/patterns/branching/branchings";
import { stateBranchingsIn } from "../engine/patterns/branching/status-fields";
import { isInFactory } from "../engine/patterns/factories/factories";
import { listed } from "../engine/syntax/names";
import { descendants } from "../engine/syntax/nodes";
import { twoPhaseInitsIn } from "../refactorings/async-factory/phases";
import { choicesIn } from "../refactorings/conditional-to-factory/choice";
import { flagChoosingIn } from "../refactorings/named-constructors/flag";
import { isSplittable, splittableMethodsOf } from "../refactorings/split-interface/body";
import type { Hint, HintSettings, RuleOf } from "./api";
import { parallelSwitchesIn, repeatedTestsIn } from "./branchings";
import { classNamesOf, isFactoryBody, isWorthAFactory } from "./choices";
import { type Finding, hintsOfRules } from "./finding";

type FileRule = (file: ts.SourceFile, settings: HintSettings) => Finding[];

const fileRules: Record<RuleOf<"file">, FileRule> = {
  "conditional-construction": (file) =>
    choicesIn(file)
      .filter((choice) => isWorthAFactory(choice) && !isFactoryBody(choice))
      .map((choice) => ({
        node: choice.nodes[0],
        message: `This code chooses among ${briefly(classNamesOf(choice))}, so it has to change for every new class.`,
        refactoring: "conditional-to-factory",
      })),

  "large-interface": (file, { largeInterfaceMethods }) =>
    descendants(file, isSplittable).flatMap((type) => {
      const { length } = splittableMethodsOf(type);
      // One that is merged with a class only types that class's members.
      const isMerged = (): boolean =>
        file.statements.some(
          (statement) => ts.isClassDeclaration(statement) && statement.name?.text === type.name.text,
        );
      if (length < largeInterfaceMethods || isMerged()) return [];
      const message = `\`${type.name.text}\` has ${length} methods, and every client and every fake depends on them all.`;
      return { node: type.name, message, refactoring: "split-interface" };
    }),

  "state-branching": (file) =>
    stateBranchingsIn(file).map(({ host, name, declaration, branchings }) => ({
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

  "flag-constructor": (file) =>
    descendants(file, ts.isConstructorDeclaration).flatMap((constructor) => {
      const flag = flagChoosingIn(constructor);
      if (!flag) return [];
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
