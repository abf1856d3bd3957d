import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Link } from "../../engine/pictures";
import { reveal } from "../host";
import { type Edge, laidOut, type Layout, type Point, type Size } from "./layout";

export interface Sketch {
  readonly nodes: readonly Size[];
  readonly edges: readonly Edge[];
}

interface Props {
  readonly label: string;
  readonly sketch: Sketch;
  /** The direction that it takes unless the other fits clearly better. */
  readonly flow: "TB" | "LR";
  readonly legend?: ComponentChildren;
  readonly children: (layout: Layout) => ComponentChildren;
}

/** Below this the text cannot be read, so the drawing scrolls. */
const leastScale = 0.6;

/** A graph that is laid out to fit the panel's width. */
export function Drawing({ label, sketch, flow, legend, children }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(Infinity);
  const [isFullSize, setFullSize] = useState(false);
  useLayoutEffect(() => {
    const measure = (): void => setRoom(frame.current?.clientWidth || Infinity);
    const observer = new ResizeObserver(measure);
    if (frame.current) observer.observe(frame.current);
    measure();
    return () => observer.disconnect();
  }, []);
  const [preferred, turned] = useMemo(
    () => [
      laidOut(sketch.nodes, sketch.edges, flow),
      laidOut(sketch.nodes, sketch.edges, flow === "TB" ? "LR" : "TB"),
    ],
    [sketch, flow],
  );
  const fitOf = ({ width }: Layout): number => Math.min(1, room / width);
  const layout = fitOf(turned) > fitOf(preferred) * 1.2 ? turned : preferred;
  const scale = isFullSize ? 1 : Math.max(leastScale, fitOf(layout));
  return (
    <>
      <div class="drawing" ref={frame}>
        <svg
          role="group"
          aria-label={label}
          width={Math.floor(layout.width * scale)}
          height={Math.floor(layout.height * scale)}
          viewBox={`0 0 ${layout.width} ${layout.height}`}
        >
          <defs>
            <marker id="arrow" {...marker}>
              <path d="M3,2L11,6L3,10" />
            </marker>
            <marker id="triangle" {...marker}>
              <path d="M1,1L11,6L1,11Z" />
            </marker>
          </defs>
          {children(layout)}
        </svg>
      </div>
      <p class="legend">
        {legend}
        {fitOf(layout) < 0.9 && (
          <button class="link" onClick={() => setFullSize(!isFullSize)}>
            {isFullSize ? "Fit" : "Enlarge"}
          </button>
        )}
      </p>
    </>
  );
}

const marker = {
  markerWidth: 12,
  markerHeight: 12,
  refX: 11,
  refY: 6,
  orient: "auto",
  markerUnits: "userSpaceOnUse",
};

interface ShapeProps {
  readonly at: Point | undefined;
  readonly class: string;
  /** What a screen reader says in place of the shapes. */
  readonly label: string;
  readonly link?: Link;
  readonly children: ComponentChildren;
}

/** A part of a drawing, which leads to its code if it has any. */
export function Shape({
  at = { x: 0, y: 0 },
  class: className,
  label,
  link,
  children,
}: ShapeProps): JSX.Element {
  const behaviour = link && {
    tabindex: 0,
    onClick: () => reveal(link),
    onKeyDown: ({ key, ctrlKey, metaKey }: KeyboardEvent) =>
      key === "Enter" && !ctrlKey && !metaKey && reveal(link),
  };
  return (
    <g
      class={className}
      transform={`translate(${at.x},${at.y})`}
      role={link ? "link" : "img"}
      aria-label={label}
      {...behaviour}
    >
      <title>{label}</title>
      {children}
    </g>
  );
}
