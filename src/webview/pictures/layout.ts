import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** Whether it points against the flow, as one to a supertype does. */
  readonly isUpward?: boolean;
  readonly label?: Size;
}

export interface Layout extends Size {
  /** The top left corner of each node. */
  readonly corners: readonly Point[];
  /** Each edge as SVG path data, and the centre of its label. */
  readonly routes: readonly { readonly path: string; readonly label: Point }[];
}

export function laidOut(nodes: readonly Size[], edges: readonly Edge[], rankdir: "TB" | "LR"): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 18, edgesep: 12, ranksep: 48, marginx: 6, marginy: 6 });
  const placed = nodes.map(({ width, height }): NodeLabel => ({ width, height }));
  placed.forEach((node, index) => graph.setNode(String(index), node));
  const routed = edges.map(({ from, to, isUpward, label }, index) => {
    const edge: EdgeLabel = { ...label, labelpos: "c", weight: isUpward ? 3 : 1 };
    graph.setEdge(String(isUpward ? to : from), String(isUpward ? from : to), edge, String(index));
    return edge;
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    corners: placed.map(({ x = 0, y = 0, width, height }) => ({ x: x - width / 2, y: y - height / 2 })),
    routes: routed.map(({ points = [], x = 0, y = 0 }, index) => {
      const { from = 0, to = 0, isUpward } = edges[index] ?? {};
      const bends = (isUpward ? points.toReversed() : points).slice(1, -1);
      const ends = [
        portOf(placed[from], bends[0], rankdir),
        portOf(placed[to], bends.at(-1), rankdir),
      ] as const;
      return { path: curveThrough([ends[0], ...bends, ends[1]], rankdir), label: { x, y } };
    }),
  };
}

/** Where an edge meets a node: on the side that faces its next bend, and shifted towards that. */
function portOf(node: NodeLabel | undefined, bend: Point | undefined, rankdir: "TB" | "LR"): Point {
  const { x = 0, y = 0, width = 0, height = 0 } = node ?? {};
  const [dx, dy] = [(bend?.x ?? x) - x, (bend?.y ?? y) - y];
  const along = (distance: number, size: number): number => size * 0.4 * Math.tanh(distance / size / 0.6);
  return rankdir === "TB"
    ? { x: x + along(dx, width), y: y + (Math.sign(dy) * height) / 2 }
    : { x: x + (Math.sign(dx) * width) / 2, y: y + along(dy, height * 0.7) };
}

/** It leaves and arrives in the direction of the flow, and is rounded at each bend. */
function curveThrough(points: readonly Point[], rankdir: "TB" | "LR"): string {
  const stub = (end?: Point, next?: Point): Point[] => {
    if (!end || !next) return [];
    const step = (from: number, to: number): number => from + Math.sign(to - from) * 14;
    return [rankdir === "TB" ? { x: end.x, y: step(end.y, next.y) } : { x: step(end.x, next.x), y: end.y }];
  };
  const all = [
    ...points.slice(0, 1),
    ...stub(points[0], points[1]),
    ...points.slice(1, -1),
    ...stub(points.at(-1), points.at(-2)),
    ...points.slice(-1),
  ];
  const between = (a: Point, b: Point): string => `${(a.x + b.x) / 2},${(a.y + b.y) / 2}`;
  return all
    .map((point, index) => {
      const [previous, next] = [all[index - 1], all[index + 1]];
      if (!previous || !next) return `${previous ? "L" : "M"}${point.x},${point.y}`;
      return `L${between(previous, point)}Q${point.x},${point.y} ${between(point, next)}`;
    })
    .join("");
}

const ruler = document.createElement("canvas").getContext("2d");

/** As the style sheet sets the text of a drawing. */
export function textWidth(text: string, size: number, weight = "normal"): number {
  if (!ruler) return text.length * size * 0.6;
  ruler.font = `${weight} ${size}px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(ruler.measureText(text).width);
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
