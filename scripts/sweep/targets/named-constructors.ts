import ts from "typescript";
import { type Constructor, constructorsWhere } from "../finders/constructors";
import { descendants } from "../syntax";
import type { TargetSet } from "../target";

function branchesOnParameter({ body, parameters }: Constructor): boolean {
  const conditions = [
    ...descendants(body, ts.isIfStatement).map(({ expression }) => expression.getText()),
    ...descendants(body, ts.isConditionalExpression).map(({ condition }) => condition.getText()),
  ];
  const subjects = descendants(body, ts.isSwitchStatement).map(({ expression }) => expression.getText());
  return parameters.some(({ name, type, initializer }) => {
    const flag = name.getText();
    const isBoolean = /^(boolean|true|false)$/.test((type ?? initializer)?.getText() ?? "");
    const test = new RegExp(
      isBoolean ? `(?<![.\\w])${flag}\\b` : `(?<![.\\w]|typeof )${flag} [=!]==? ['"A-Z]`,
    );
    return ts.isIdentifier(name) && (subjects.includes(flag) || conditions.some((text) => test.test(text)));
  });
}

/** Constructors with two or more overloads, or that test a boolean parameter or compare one with a constant. */
export default {
  find: (sources) =>
    constructorsWhere(
      sources,
      (node) =>
        node.parent.members.filter(ts.isConstructorDeclaration).length > 2 || branchesOnParameter(node),
    ),
} satisfies TargetSet;
