// The pictures that are tables.
import type { JSX } from "preact";
import type { Field } from "../../engine/api";
import type { FamilyGrid, Named, UsageMatrix } from "../../engine/pictures";
import { groupsOf } from "../form/groups";
import { GroupSelect } from "../form/groups-control";
import { reveal } from "../host";

export function Families({ grid }: { readonly grid: FamilyGrid }): JSX.Element {
  return (
    <div class="drawing">
      <table aria-label="Families and their products">
        <thead>
          <tr>
            <td />
            {grid.products.map((product, column) => (
              <th key={column} scope="col">
                <Name named={product} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {grid.families.map(({ name, cells }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {cells.map((cell, column) => (
                <td key={column} class={cell ? undefined : "hole"}>
                  {cell ? <Name named={cell} /> : "missing"}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface UsageProps {
  readonly matrix: UsageMatrix;
  readonly field: Field | undefined;
  readonly set: (value: readonly string[]) => void;
}

const partColours = 5;

/** The rows keep their order as members move, so that the keyboard keeps its place. */
export function Usage({ matrix: { members, clients, original }, field, set }: UsageProps): JSX.Element {
  const groups = field ? groupsOf(field) : [];
  return (
    <div class="drawing">
      <table class="usage" aria-label="Members and the clients that use them">
        <thead>
          <tr>
            <th scope="col">Member</th>
            <th scope="col">Part</th>
            {clients.map((client, column) => (
              <th key={column} scope="col" class={clients.length > 2 ? "client upright" : "client"}>
                <Name named={client} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {members.map((member) => {
            const part = groups.findIndex((group) => group.members.includes(member.name));
            return (
              <tr key={member.name} class={part < 0 ? undefined : `part-${part % partColours}`}>
                <th scope="row">
                  <Name named={member} />
                </th>
                <td>
                  <GroupSelect groups={groups} member={member.name} none={`Stays in ${original}`} set={set} />
                </td>
                {clients.map(({ uses }, column) => (
                  <td key={column}>
                    {uses.includes(member.name) && <span class="dot" role="img" aria-label="used" />}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

function Name({ named: { name, link } }: { readonly named: Named }): JSX.Element {
  if (!link) return <>{name}</>;
  return (
    <button class="link" onClick={() => reveal(link)}>
      {name}
    </button>
  );
}
