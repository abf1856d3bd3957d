import { ts } from "ts-morph";
import type { Narrower } from "../../engine/clients/retype";
import { declare } from "../../engine/edit/declarations";
import type { Draft } from "../../engine/edit/draft";
import type { Home } from "../../engine/edit/home";
import { typeParametersOf } from "../../engine/edit/print-type";
import type { Group } from "../../engine/options";
import { keyOf } from "../../engine/surface/members";
import { angled, typeParametersUsedBy } from "../../engine/surface/type-parameters";
import { codeOf } from "../../engine/syntax/code";
import { entriesOf, type Target } from "./body";
import { basesOverriddenBy } from "./movable";
import { codeOfEntries } from "./move";

export interface Part extends Narrower {
  /** As the original names it: `Reader<T>`. */
  readonly type: string;
  /** What it extends in the original's place. */
  readonly bases: readonly ts.Node[];
  readonly code: string;
}

export function partOf(draft: Draft, { node, body }: Target, { name, items }: Group, home: Home): Part {
  const { project } = draft;
  const entries = entriesOf(body).filter(({ key }) => key !== undefined && items.includes(key));
  const members = codeOfEntries(entries, draft.styleAt(home).semicolons);
  const bases = basesOverriddenBy(project, body, items);
  const supertypes = bases.map((base) => codeOf(base)).join(", ");
  const positions = typeParametersUsedBy(`${members}\nsupertypes: [${supertypes}]`, node.typeParameters);
  const parameters = (node.typeParameters ?? []).filter((_, position) => positions.includes(position));
  const typeParameters = typeParametersOf(draft, parameters, node).declared;
  const template = ts.isInterfaceDeclaration(node) ? "split-interface/interface" : "split-interface/alias";
  const ownKeys = entriesOf(body).map(({ key }) => key);
  const inherited = bases.flatMap((base) =>
    project.checker.getTypeAtLocation(base).getProperties().map(keyOf),
  );
  return {
    declared: declare(draft, home, name, "type"),
    members: new Set([...items, ...inherited.filter((key) => !ownKeys.includes(key))]),
    typeParameters: positions,
    type: name + angled(parameters.map((own) => own.name.text)),
    bases,
    code: draft.render(
      template,
      { name, original: node.name.text, typeParameters, supertypes, members },
      home,
    ),
  };
}
