import { ts } from "ts-morph";
import { declare } from "../../engine/codegen/edits/declarations";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { angled, typeParametersUsedBy } from "../../engine/codegen/signatures/type-parameters";
import { keyOf } from "../../engine/semantics/members";
import type { Group } from "../../engine/session/options";
import { codeOf } from "../../engine/syntax/code";
import { releaseCommentLike } from "../../engine/transforms/members/docs";
import type { Narrower } from "../../engine/transforms/retype-clients";
import { entriesOf, type Target } from "./body";
import { basesOverriddenBy } from "./movable";
import { codeOfEntries } from "./move";

export interface Part extends Narrower {
  /** As the original names it: `Reader<T>`. */
  readonly type: string;
  /** The original's supertypes that it brings, itself or through an earlier part. */
  readonly bases: readonly ts.Node[];
  /** The earlier parts that it extends, as they override members of the same supertype. */
  readonly parents: readonly Part[];
  readonly code: string;
}

export function partsOf(
  draft: Draft,
  target: Target,
  groups: readonly Group[],
  destination: Destination,
): Part[] {
  const parts: Part[] = [];
  for (const group of groups) parts.push(partOf(draft, target, group, destination, parts));
  return parts;
}

function partOf(
  draft: Draft,
  { node, body }: Target,
  { name, items }: Group,
  destination: Destination,
  earlier: readonly Part[],
): Part {
  const { project } = draft;
  const entries = entriesOf(body).filter(({ key }) => key !== undefined && items.includes(key));
  const members = codeOfEntries(entries, draft.styleAt(destination).semicolons);
  const overridden = basesOverriddenBy(project, body, items);
  const bringerOf = (base: ts.Node): Part | undefined =>
    earlier.findLast(({ bases }) => bases.includes(base));
  const parents = [...new Set(overridden.flatMap((base) => bringerOf(base) ?? []))];
  const direct = overridden.filter((base) => !bringerOf(base));
  const supertypes = [...direct.map((base) => codeOf(base)), ...parents.map(({ type }) => type)].join(", ");
  const positions = typeParametersUsedBy(`${members}\nsupertypes: [${supertypes}]`, node.typeParameters);
  const parameters = (node.typeParameters ?? []).filter((_, position) => positions.includes(position));
  const typeParameters = typeParametersOf(draft, parameters, node).declared;
  const template = ts.isInterfaceDeclaration(node) ? "split-interface/interface" : "split-interface/alias";
  const ownKeys = entriesOf(body).map(({ key }) => key);
  const inherited = direct
    .flatMap((base) => project.checker.getTypeAtLocation(base).getProperties().map(keyOf))
    .filter((key) => !ownKeys.includes(key));
  return {
    declared: declare(draft, destination, name, "type"),
    members: new Set([...items, ...inherited, ...parents.flatMap((parent) => [...parent.members])]),
    typeParameters: positions,
    type: name + angled(parameters.map((parameter) => parameter.name.text)),
    bases: [...direct, ...parents.flatMap(({ bases }) => bases)],
    parents,
    code:
      releaseCommentLike(node) +
      draft.render(
        template,
        { name, original: node.name.text, typeParameters, supertypes, members },
        destination,
      ),
  };
}
