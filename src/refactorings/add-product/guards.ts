import { ts } from "ts-morph";
import { constantsOfType, type Value } from "../../engine/patterns/branching/constants";
import { exits } from "../../engine/patterns/branching/ladders";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import { obstacleToConstructing } from "../../engine/patterns/implementations";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { contains, descendants, nameText, pathOf, refuse } from "../../engine/syntax/nodes";
import { creatorOf } from "./arguments";
import type { Key } from "./keys";
import { keyOf, listingsOf } from "./listings";

/** Refuses a class that the factory cannot construct, and a key that other code would have to handle too. */
export function requireAddable(project: Project, factory: KeyedFactory, node: ClassNode, key: Key): void {
  const { holder, entries, name } = factory;
  const [{ node: first, subject }] = entries;
  const obstacle = obstacleToConstructing(project, node, holder);
  if (obstacle) refuse(node, `\`${name}\` cannot construct \`${subjectName(node)}\`: ${obstacle}.`);
  const isEager = !subject && !entries.every(creatorOf) && !ts.findAncestor(first, ts.isFunctionLike);
  if (isEager && pathOf(node) === pathOf(holder) && node.pos > first.pos)
    refuse(
      node,
      `\`${subjectName(node)}\` is defined after the table that would name it. Move it above \`${name}\` first.`,
    );

  const { named, unions, arrays, maps } = listingsOf(project, factory);
  const type = subject && project.checker.getTypeAtLocation(subject);
  const values = type ? valuesOf(project, type) : [];
  if (
    subject &&
    values.length > 0 &&
    !values.includes(key.value) &&
    !named &&
    unions.length + arrays.length + maps.length === 0
  )
    refuse(
      subject,
      `The values of \`${subject.getText()}\` are not listed in one place that a key could be added to.`,
    );
  const other = values.includes(key.value) ? undefined : otherUserOfAllKeys(project, factory, type);
  if (other)
    refuse(
      other,
      `This must handle every key of \`${name}\`. Add the key \`${key.member ?? key.value}\` to its type and handle it here, then add the product.`,
    );
}

/** The values of a union of literals; empty for any other type. */
function valuesOf(project: Project, type: ts.Type): Value[] {
  const { listed, isClosed } = constantsOfType(project, type);
  return isClosed ? listed.flatMap(({ value }) => value ?? []) : [];
}

/** An exhaustive switch or a full record over the named type of the keys, which one more key would break. */
function otherUserOfAllKeys(
  project: Project,
  { holder, entries }: KeyedFactory,
  type: ts.Type | undefined,
): ts.Node | undefined {
  const { checker } = project;
  if (!type || valuesOf(project, type).length < 2 || !(type.aliasSymbol ?? type.symbol)) return undefined;
  const isTotalSwitch = (node: ts.Node): boolean => {
    if (!ts.isSwitchStatement(node) || checker.getTypeAtLocation(node.expression) !== type) return false;
    const { clauses } = node.caseBlock;
    const fallback = clauses.find(ts.isDefaultClause);
    const cases = clauses.filter(ts.isCaseClause).map(({ expression }) => keyOf(project, expression));
    const returns = clauses.every(
      ({ statements }) =>
        statements.length === 0 || (exits(statements) && !statements.some(ts.isBreakStatement)),
    );
    const isLast = ts.isBlock(node.parent) && node.parent.statements.at(-1) === node;
    return (
      valuesOf(project, type).every((value) => cases.includes(value as string)) &&
      (fallback ? /never|unreachable/i.test(fallback.getText()) : returns && isLast)
    );
  };
  const isFullRecord = (node: ts.Node): boolean => {
    const expected = ts.isObjectLiteralExpression(node) ? checker.getContextualType(node) : undefined;
    return expected?.aliasSymbol?.name === "Record" && expected.aliasTypeArguments?.[0] === type;
  };
  const { key, keyValue } = entries[0];
  return project
    .filesWhere((text) => text.includes(nameText(key) ?? String(keyValue)))
    .flatMap((file) =>
      descendants(file, (node): node is ts.Node => isTotalSwitch(node) || isFullRecord(node)),
    )
    .find((node) => !contains(holder, node));
}
