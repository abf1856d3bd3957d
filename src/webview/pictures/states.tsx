import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Link, StateDiagram } from "../../engine/pictures";
import { Drawing, Shape } from "./drawing";
import { type Edge, shortened, type Size, textWidth } from "./layout";

interface Node extends Size {
  readonly kind: "state" | "unknown" | "start";
  readonly name: string;
  readonly link?: Link;
}

interface Arrow extends Edge {
  readonly events: string;
  readonly link?: Link;
}

const longestText = 32;

export function States({ diagram }: { readonly diagram: StateDiagram }): JSX.Element {
  const sketch = useMemo(() => sketchOf(diagram), [diagram]);
  const { nodes, edges } = sketch;
  return (
    <Drawing label="State diagram" sketch={sketch} flow="LR">
      {({ corners, routes }) => [
        routes.map(({ path }, index) => <path key={index} class="line" d={path} marker-end="url(#arrow)" />),
        nodes.map(({ kind, name, link, width, height }, index) => (
          <Shape
            key={index}
            at={corners[index]}
            class={kind}
            label={kind === "state" ? `State ${name}` : name}
            link={link}
          >
            <rect width={width} height={height} rx={height / 2} />
            {kind !== "start" && (
              <text class="name" x={width / 2} y={height / 2 + 4}>
                {shortened(name, longestText)}
              </text>
            )}
          </Shape>
        )),
        edges.map(
          ({ from, to, events, link, label }, index) =>
            label && (
              <Shape
                key={index}
                at={routes[index]?.label}
                class="event"
                label={`${events}: from ${nodes[from]?.name} to ${nodes[to]?.name}`}
                link={link}
              >
                <rect x={-label.width / 2} y={-label.height / 2} {...label} rx={3} />
                <text y={4}>{shortened(events, longestText)}</text>
              </Shape>
            ),
        ),
      ]}
    </Drawing>
  );
}

function sketchOf({ states, initial, transitions }: StateDiagram): { nodes: Node[]; edges: Arrow[] } {
  const nodeOf = (kind: Node["kind"], name: string, link?: Link): Node => ({
    kind,
    name,
    link,
    width: textWidth(shortened(name, longestText), 12, "600") + 28,
    height: 30,
  });
  const nodes = states.map(({ name, link }) => nodeOf("state", name, link));
  const unknown = (name: string): number => {
    const index = nodes.findIndex((node) => node.kind === "unknown" && node.name === name);
    return index >= 0 ? index : nodes.push(nodeOf("unknown", name)) - 1;
  };
  const edges = transitions.map(({ from, to, events: names, link }): Arrow => {
    const events = names.join(", ");
    const label = { width: textWidth(shortened(events, longestText), 11) + 8, height: 16 };
    return { from: from ?? unknown("any state"), to: to ?? unknown("a computed state"), events, link, label };
  });
  if (initial !== undefined) {
    const name = `It starts in ${states[initial]?.name}`;
    edges.unshift({
      from: nodes.push({ kind: "start", name, width: 12, height: 12 }) - 1,
      to: initial,
      events: "",
    });
  }
  return { nodes, edges };
}
