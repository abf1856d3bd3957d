import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Field } from "../../engine/api";
import type { Picture } from "../../engine/pictures";
import type { SetOption } from "../form/form";
import { Classes } from "./classes";
import { Families, Usage } from "./grids";
import { States } from "./states";

interface Props {
  readonly pictures: readonly Picture[];
  readonly fields: readonly Field[];
  readonly setOption: SetOption;
}

const titles = { classes: "Classes", states: "States", families: "Families", usage: "Who uses what" };

export function Pictures({ pictures, fields, setOption }: Props): JSX.Element | null {
  const [chosen, choose] = useState<Picture["kind"]>();
  const drawable = pictures.filter((picture) => picture.kind !== "classes" || picture.boxes.length > 0);
  const picture = drawable.find(({ kind }) => kind === chosen) ?? drawable[0];
  if (!picture) return null;
  return (
    <section aria-labelledby="result">
      <div class="title-row">
        <h2 id="result">Result</h2>
        {drawable.length > 1 &&
          drawable.map(({ kind }) => (
            <button key={kind} class="tab" aria-pressed={kind === picture.kind} onClick={() => choose(kind)}>
              {titles[kind]}
            </button>
          ))}
      </div>
      {picture.kind === "classes" && <Classes diagram={picture} />}
      {picture.kind === "states" && <States diagram={picture} />}
      {picture.kind === "families" && <Families grid={picture} />}
      {picture.kind === "usage" && (
        <Usage
          matrix={picture}
          field={fields.find(({ option }) => option === picture.option)}
          set={(value) => setOption(picture.option, value)}
        />
      )}
    </section>
  );
}
