import type {
  Box,
  ClassDiagram,
  FamilyGrid,
  Member,
  Picture,
  StateDiagram,
  UsageMatrix,
} from "../engine/pictures";

export function mermaidOf(picture: Picture): string {
  const [heading, ...lines] = linesOf(picture);
  return `${[heading, ...lines.map((line) => `  ${line}`)].join("\n")}\n`;
}

function linesOf(picture: Picture): string[] {
  switch (picture.kind) {
    case "classes":
      return classLines(picture);
    case "states":
      return stateLines(picture);
    case "families":
      return familyLines(picture);
    case "usage":
      return usageLines(picture);
  }
}

/** Whatever Mermaid might read as its own syntax, as Markdown or as HTML becomes a character code. */
function escaped(text: string): string {
  return text.replace(
    /[^\p{L}\p{N} ,.?()-]|(?<=^\d*)[.-]|(?<=direction) /gu,
    (char) => `#${char.codePointAt(0)};`,
  );
}

const keywords =
  /^(class|classdef|classdiagram|state|statediagram|note|namespace|style|link|click|callback|call|href|cssclass|direction|default|scale|hide|end|as|o|acctitle|accdescr)$/i;

/** A name is its own id where it can be, so that the text reads well too. */
function idsOf(names: readonly string[]): string[] {
  const isPlain = (name: string): boolean =>
    /^[a-z][a-z\d]*$/i.test(name) && !keywords.test(name) && names.indexOf(name) === names.lastIndexOf(name);
  return names.map((name, index) => (isPlain(name) ? name : `n_${index}`));
}

const strokes = {
  new: "stroke:#2da44e,stroke-width:3px",
  changed: "stroke:#bf8700,stroke-width:3px",
  removed: "stroke:#cf222e,stroke-dasharray:4",
};
const arrows = { extends: "--|>", implements: "..|>", creates: "..>", uses: "-->" };
const visibilities = { public: "+", protected: "#", private: "-" };

function classLines({ boxes, relations, undrawn }: ClassDiagram): string[] {
  const ids = idsOf(boxes.map(({ name }) => name));
  return [
    "classDiagram",
    ...boxes.flatMap((box, index) => boxLines(box, ids[index] ?? "")),
    ...relations.map(
      ({ from, to, kind }) =>
        `${ids[from]} ${arrows[kind]} ${ids[to]}${kind === "creates" ? " : creates" : ""}`,
    ),
    ...(undrawn > 0 ? [`note "${undrawn} more changed, not drawn"`] : []),
    ...boxes.flatMap(({ change }, index) =>
      change === "untouched" ? [] : `style ${ids[index]} ${strokes[change]}`,
    ),
  ];
}

function boxLines({ name, kind, change, members, unlisted }: Box, id: string): string[] {
  const body = [
    `<<${change === "untouched" ? kind : `${change} ${kind}`}>>`,
    ...members
      .filter((member) => member.change !== "removed" || change === "removed")
      .map((member) => memberLine(member, kind)),
    ...(unlisted > 0 ? [`and ${unlisted} more`] : []),
  ];
  return [
    `class ${id}${id === name ? "" : `["${escaped(name)}"]`} {`,
    ...body.map((line) => `  ${line}`),
    "}",
  ];
}

function memberLine({ text, visibility, isStatic }: Member, kind: Box["kind"]): string {
  // Mermaid puts its own colon before a method's result, and takes any line with parentheses for a method.
  const [, call, result] = /^([^:]*\))(?:: (.*))?$/.exec(text) ?? [];
  const plain = (part: string): string => escaped(part).replace(/[()]/g, (char) => `#${char.charCodeAt(0)};`);
  const line = call
    ? `${escaped(call.replace(/^\(/, "call("))} ${plain(result ?? "")}`
    : text.split(": ").map(plain).join(": ");
  return `${kind.endsWith("class") ? visibilities[visibility] : ""}${line.trim()}${isStatic ? "$" : ""}`;
}

function stateLines({ states, initial, transitions }: StateDiagram): string[] {
  const ids = idsOf(states.map(({ name }) => name));
  const idOf = (index: number | undefined, otherwise: string): string => ids[index ?? -1] ?? otherwise;
  return [
    "stateDiagram-v2",
    ...states.map(({ name }, index) =>
      ids[index] === name ? name : `state "${escaped(name) || " "}" as ${ids[index]}`,
    ),
    ...(transitions.some(({ from }) => from === undefined) ? ['state "any state" as any_state'] : []),
    ...(transitions.some(({ to }) => to === undefined) ? ['state "a computed state" as computed_state'] : []),
    ...(initial === undefined ? [] : [`[*] --> ${ids[initial]}`]),
    ...transitions.map(
      ({ from, to, events }) =>
        `${idOf(from, "any_state")} --> ${idOf(to, "computed_state")} : ${escaped(events.join(", "))}`,
    ),
  ];
}

function subgraph(id: string, title: string, lines: readonly string[]): string[] {
  return [`subgraph ${id}["${escaped(title)}"]`, ...lines.map((line) => `  ${line}`), "end"];
}

function familyLines({ products, families }: FamilyGrid): string[] {
  return [
    "flowchart BT",
    ...products.map(({ name }, column) => `p${column}(["${escaped(name)}"])`),
    ...families.flatMap(({ name, cells }, row) => [
      ...subgraph(
        `f${row}`,
        name,
        cells.map(
          (cell, column) => `c${row}_${column}["${escaped(cell?.name ?? `no ${products[column]?.name}`)}"]`,
        ),
      ),
      ...cells.map((cell, column) =>
        cell ? `c${row}_${column} -.-> p${column}` : `style c${row}_${column} ${strokes.removed}`,
      ),
    ]),
  ];
}

function usageLines({ original, members, clients }: UsageMatrix): string[] {
  const parts = [...new Set(members.map(({ part }) => part))];
  return [
    "flowchart LR",
    ...parts.flatMap((part, index) =>
      subgraph(
        `p${index}`,
        part ?? original,
        members.flatMap((member, at) => (member.part === part ? `m${at}["${escaped(member.name)}"]` : [])),
      ),
    ),
    ...clients.flatMap(({ name, uses }, index) => [
      `c${index}(["${escaped(name)}"])`,
      ...members.flatMap((member, at) => (uses.includes(member.name) ? `c${index} --> m${at}` : [])),
    ]),
  ];
}
