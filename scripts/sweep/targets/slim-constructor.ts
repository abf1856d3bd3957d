import ts from "typescript";
import { type Constructor, constructorsWhere } from "../finders/constructors";
import type { TargetSet } from "../target";

function onlyStores(statement: ts.Statement): boolean {
  const text = statement.getText().replace(/\s+/g, " ");
  return (
    ts.isExpressionStatement(statement) &&
    /^(super\([\w\s,.'"]*\)|this\.#?\w+ = ([\w'"]+|\[\]|\{\}|new (Map|Set)\(\)));?$/.test(text)
  );
}

/** Constructors with a statement that does more than store a name or a literal. */
export default {
  find: (sources) =>
    constructorsWhere(sources, ({ body }: Constructor) => !body.statements.every(onlyStores)),
} satisfies TargetSet;
