import type { ts } from "ts-morph";
import type { FileChange } from "../api";
import type { Box, ClassDiagram } from "../pictures";
import { isLibraryPath } from "../project/paths";
import type { Project } from "../project/project";
import { placeOf } from "../syntax/nodes";
import { type Difference, differencesOf, uniform } from "./differences";
import { type Mention, mentionsOf } from "./mentions";
import { essentialRelations, strengthOf } from "./relations";

/** A picture with more than these is no longer taken in at a glance. */
const most = { reshaped: 16, clients: 4, untouched: 8, members: 8, untouchedMembers: 3 };

/** The design that the changes lead to, from the texts before and after alone. */
export function classDiagramOf(before: Project, files: readonly FileChange[]): ClassDiagram {
  const changes = files.filter(({ path }) => !isLibraryPath(path));
  const after = before.withTexts(new Map(changes.map((file) => [file.path, file.after])));
  const differences = differencesOf(before, after, changes);
  const byNode = new Map(differences.map((difference) => [difference.unit.nodes[0], difference]));
  const reshaped = differences
    .filter(({ isReshaped }) => isReshaped)
    .sort((a, b) => Number(b.change === "new") - Number(a.change === "new"));
  const clients = differences.filter(({ isReshaped }) => !isReshaped);
  const drawn = new Map<ts.Node, { difference: Difference; mentions: Mention[] }>();
  const draw = (difference: Difference): void =>
    void drawn.set(difference.unit.nodes[0], { difference, mentions: mentionsOf(after, difference) });
  [...reshaped.slice(0, most.reshaped), ...clients.slice(0, most.clients)].forEach(draw);

  const neighbours = [...drawn.values()]
    .flatMap(({ difference, mentions }) =>
      mentions.filter((mention) => isPartOfDesign(difference, mention, reshaped)),
    )
    .sort((a, b) => strengthOf(b) - strengthOf(a));
  const room = drawn.size + most.untouched;
  for (const { unit } of neighbours) {
    const [node] = unit.nodes;
    if (drawn.size < room && !drawn.has(node)) draw(byNode.get(node) ?? uniform(unit, "untouched"));
  }

  const nodes = [...drawn.keys()];
  const relations = [...drawn.values()].flatMap(({ mentions }, from) =>
    mentions
      .map(({ unit, kind }) => ({ from, to: nodes.indexOf(unit.nodes[0]), kind }))
      .filter(({ to }) => to >= 0),
  );
  const boxes = [...drawn.values()].map(({ difference }) => boxOf(difference));
  return {
    kind: "classes",
    boxes,
    relations: essentialRelations(boxes, relations),
    undrawn: differences.filter(({ unit }) => !drawn.has(unit.nodes[0])).length,
  };
}

/** The less a plan declares, the more it is about what its changed code names. */
function isPartOfDesign(
  { isReshaped }: Difference,
  { unit, kind, isInBody }: Mention,
  reshaped: readonly Difference[],
): boolean {
  if (kind === "uses" && (unit.kind === "type" || unit.kind === "enum")) return false;
  if (reshaped.every(({ change }) => change === "removed")) return true;
  if (kind === "creates" && reshaped.every(({ change }) => change !== "new")) return true;
  return isReshaped && (kind !== "uses" || !isInBody);
}

function boxOf({ unit, change, members, code }: Difference): Box {
  const touched = members.filter((member) => member.change !== "untouched");
  const context = members
    .filter((member) => member.change === "untouched" && member.visibility === "public")
    .filter(({ isStatic }) => change === "changed" || unit.kind === "interface" || isStatic);
  const isContextShown = touched.length < most.untouchedMembers;
  const listed = [...touched, ...(isContextShown ? context.slice(0, most.untouchedMembers) : [])].slice(
    0,
    most.members,
  );
  const [first] = unit.kind === "file" ? code : [];
  return {
    name: unit.name,
    kind: unit.kind,
    change,
    members: members
      .filter((member) => listed.includes(member))
      .map(({ name, text, visibility, isStatic, change }) => ({ name, text, visibility, isStatic, change })),
    unlisted: listed.length > 0 ? members.length - listed.length : 0,
    link: { ...placeOf(first ?? unit.nodes[0]), isPlanned: change !== "removed" },
  };
}
