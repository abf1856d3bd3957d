import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Place } from "../engine/api";
import { reveal } from "./host";
import { Prose } from "./prose";
import type { ShownSite } from "./protocol";

interface Props {
  readonly sites: readonly ShownSite[];
  readonly skip: readonly Place[];
  readonly setSkip: (skip: readonly Place[]) => void;
}

const fewestToFilter = 10;

export function Sites({ sites, skip, setSkip }: Props): JSX.Element | null {
  const [filter, setFilter] = useState("");
  if (sites.length === 0) return null;
  const hasFilter = sites.length >= fewestToFilter;
  const matches = ({ file, line, code }: ShownSite): boolean =>
    !hasFilter || `${file}:${line} ${code}`.toLowerCase().includes(filter.toLowerCase());
  const left = sites.filter(({ status }) => status === "left");
  const rewritable = sites.filter(({ status }) => status !== "left");
  const shown = rewritable.filter(matches);
  const optional = shown.filter(({ status }) => status !== "required");
  const skipped = new Set(skip.map(keyOf));
  const isTicked = (site: Place): boolean => !skipped.has(keyOf(site));
  const tick = (changed: readonly Place[], isOn: boolean): void => {
    const keys = new Set(changed.map(keyOf));
    const added = isOn ? [] : changed.map(({ path, line, column }) => ({ path, line, column }));
    setSkip([...skip.filter((place) => !keys.has(keyOf(place))), ...added]);
  };
  return (
    <section aria-labelledby="sites">
      <h2 id="sites">Sites</h2>
      {hasFilter && (
        <div class="site-tools">
          <input
            type="search"
            aria-label="Filter the sites"
            placeholder="Filter by file or code"
            value={filter}
            onInput={(event) => setFilter(event.currentTarget.value)}
          />
          {optional.length > 0 &&
            [true, false].map((isOn) => (
              <button key={isOn} class="link" onClick={() => tick(optional, isOn)}>
                {isOn ? "Tick" : "Untick"} {filter ? `these ${optional.length}` : "all"}
              </button>
            ))}
        </div>
      )}
      {left.length > 0 && (
        <SiteList id="left" title={`Left as they are (${left.length})`} sites={left.filter(matches)} />
      )}
      {rewritable.length > 0 && (
        <SiteList
          id="rewritten"
          title={`Rewritten (${rewritable.filter(isTicked).length} of ${rewritable.length})`}
          sites={shown}
          ticks={{ isTicked, tick }}
        />
      )}
    </section>
  );
}

interface ListProps {
  readonly id: string;
  readonly title: string;
  readonly sites: readonly ShownSite[];
  readonly ticks?: {
    readonly isTicked: (site: Place) => boolean;
    readonly tick: (sites: readonly Place[], isOn: boolean) => void;
  };
}

const steps: Readonly<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

/** Tab stops at one row only, and the arrow keys lead to the others. */
function SiteList({ id, title, sites, ticks }: ListProps): JSX.Element {
  const [visited, setVisited] = useState(0);
  const current = Math.min(visited, sites.length - 1);
  const move = (event: JSX.TargetedKeyboardEvent<HTMLElement>): void => {
    const step = steps[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const row = event.currentTarget.children[Math.max(0, Math.min(current + step, sites.length - 1))];
    row?.querySelector<HTMLElement>(event.target instanceof HTMLInputElement ? "input" : "button")?.focus();
  };
  return (
    <>
      <h3 id={id}>{title}</h3>
      <ul
        class="sites"
        aria-labelledby={id}
        aria-description="The arrow keys move between sites."
        onKeyDown={move}
      >
        {sites.map((site, index) => {
          const { file, line, code, status, reason } = site;
          const stop = { tabIndex: index === current ? 0 : -1, onFocus: () => setVisited(index) };
          const isFixed = status === "required";
          return (
            <li key={keyOf(site)}>
              {ticks && (
                <input
                  type="checkbox"
                  aria-label={`Rewrite ${file}:${line}, ${code}`}
                  aria-disabled={isFixed}
                  title={isFixed ? "It has to change with the rest." : undefined}
                  checked={ticks.isTicked(site)}
                  onClick={(event) =>
                    isFixed ? event.preventDefault() : ticks.tick([site], !ticks.isTicked(site))
                  }
                  {...stop}
                />
              )}
              <button class="link" aria-description={reason} onClick={() => reveal(site)} {...stop}>
                {file}:{line}
              </button>
              <code title={code}>{code}</code>
              {reason && (
                <p>
                  <Prose text={reason} />
                </p>
              )}
            </li>
          );
        })}
      </ul>
    </>
  );
}

function keyOf({ path, line, column }: Place): string {
  return `${path}:${line}:${column}`;
}
