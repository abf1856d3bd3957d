import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Box, ClassDiagram, Member, Relation } from "../../engine/pictures";
import { Drawing, Shape } from "./drawing";
import { shortened, type Size, textWidth } from "./layout";

const [padding, headHeight, rowHeight, markWidth] = [8, 36, 16, 11];
const marks = { new: "+", changed: "~", removed: "−", untouched: "" };
const relationKinds = ["extends", "implements", "creates", "uses"] as const;

export function Classes({ diagram }: { readonly diagram: ClassDiagram }): JSX.Element {
  const { boxes, relations, undrawn } = diagram;
  const sketch = useMemo(
    () => ({
      nodes: boxes.map(sizeOf),
      edges: relations.map((relation) => ({ ...relation, isUpward: isHeritage(relation.kind) })),
    }),
    [diagram],
  );
  const kinds = relationKinds.filter((kind) => relations.some((relation) => relation.kind === kind));
  const legend = (
    <>
      {kinds.map((kind) => (
        <span key={kind} aria-hidden="true">
          <svg width="30" height="12">
            <Line kind={kind} path="M0,6L29,6" />
          </svg>
          {kind}
        </span>
      ))}
      {undrawn > 0 && <span>{undrawn} more changed, not drawn</span>}
    </>
  );
  return (
    <Drawing label="Class diagram" sketch={sketch} flow="TB" legend={legend}>
      {({ corners, routes }) => [
        relations.map(({ kind }, index) => <Line key={index} kind={kind} path={routes[index]?.path} />),
        boxes.map((box, index) => (
          <Shape
            key={index}
            at={corners[index]}
            class={`box ${box.change}`}
            label={describe(diagram, box, index)}
            link={box.link}
          >
            <BoxContents box={box} size={sketch.nodes[index] ?? sizeOf(box)} />
          </Shape>
        )),
      ]}
    </Drawing>
  );
}

function isHeritage(kind: Relation["kind"]): boolean {
  return kind === "extends" || kind === "implements";
}

function Line({ kind, path }: { readonly kind: Relation["kind"]; readonly path?: string }): JSX.Element {
  return (
    <path class={`line ${kind}`} d={path} marker-end={`url(#${isHeritage(kind) ? "triangle" : "arrow"})`} />
  );
}

function BoxContents({ box, size }: { readonly box: Box; readonly size: Size }): JSX.Element {
  const rows = rowsOf(box);
  return (
    <>
      <rect {...size} rx={4} />
      <text class="caption" x={size.width / 2} y={13}>
        {captionOf(box)}
      </text>
      <text class="name" x={size.width / 2} y={28}>
        {nameOf(box)}
      </text>
      {rows.length > 0 && <path class="rule" d={`M0,${headHeight}h${size.width}`} />}
      {rows.map(({ text, change }, index) => (
        <g
          key={index}
          class={`member ${change}`}
          transform={`translate(${padding},${headHeight + rowHeight * (index + 1) - 2})`}
        >
          {box.change === "changed" && <text class="mark">{marks[change]}</text>}
          <text x={indentOf(box)}>{text}</text>
        </g>
      ))}
    </>
  );
}

function captionOf({ change, kind }: Box): string {
  return change === "untouched" ? kind : `${change} ${kind}`;
}

function nameOf({ name }: Box): string {
  return shortened(name, 36);
}

function indentOf({ change }: Box): number {
  return change === "changed" ? markWidth : 0;
}

function textOf({ text, visibility, isStatic }: Member): string {
  return `${visibility === "public" || text.startsWith("#") ? "" : `${visibility} `}${isStatic ? "static " : ""}${text}`;
}

function rowsOf({ members, unlisted }: Box): Pick<Member, "text" | "change">[] {
  const rows = members.map((member) => ({ text: shortened(textOf(member), 48), change: member.change }));
  return unlisted > 0 ? [...rows, { text: `and ${unlisted} more`, change: "untouched" }] : rows;
}

function sizeOf(box: Box): Size {
  const rows = rowsOf(box);
  const widths = rows.map(({ text }) => indentOf(box) + textWidth(text, 11));
  return {
    width:
      Math.max(textWidth(nameOf(box), 12, "600"), textWidth(captionOf(box), 10), ...widths) + 2 * padding,
    height: headHeight + (rows.length > 0 ? rows.length * rowHeight + 6 : 0),
  };
}

function describe({ boxes, relations }: ClassDiagram, box: Box, index: number): string {
  const members = box.members.map((member) =>
    box.change === "changed" && member.change !== "untouched"
      ? `${member.change} ${textOf(member)}`
      : textOf(member),
  );
  const ties = relations
    .filter(({ from }) => from === index)
    .map(({ kind, to }) => `${kind} ${boxes[to]?.name}`);
  return [`${captionOf(box)} ${box.name}`, ties.join(", "), members.join("; ")].filter(Boolean).join(". ");
}
