import type { JSX } from "preact";
import type { ControlProps } from "./control";
import { type Group, groupsOf, spelled, withMemberIn } from "./groups";

/** `listsMembers` is false where a picture has the controls that move them. */
export function GroupsControl({
  field,
  labels,
  set,
  listsMembers,
}: ControlProps & { readonly listsMembers: boolean }): JSX.Element {
  const groups = groupsOf(field);
  const members = new Set([
    ...(field.choices ?? []).map(({ value }) => value),
    ...groups.flatMap((group) => group.members),
  ]);
  return (
    <div class="groups" role="group" tabIndex={-1} {...labels}>
      {groups.map((group, index) => (
        <div key={index} class="pair">
          <input
            type="text"
            spellcheck={false}
            aria-label={`Name of the group with ${group.members.join(", ")}`}
            value={group.name}
            onInput={({ currentTarget }) =>
              set(spelled(groups.with(index, { ...group, name: currentTarget.value })), true)
            }
          />
          <span class="description">
            {group.members.map((member) => member.replace(/.+#/, "")).join(", ")}
          </span>
        </div>
      ))}
      {listsMembers && (
        <details open={groups.length === 0 || undefined}>
          <summary>Change who belongs where</summary>
          {[...members].map((member) => (
            <div key={member} class="pair">
              <span>{member}</span>
              <GroupSelect groups={groups} member={member} none="None" set={set} />
            </div>
          ))}
        </details>
      )}
    </div>
  );
}

interface SelectProps {
  readonly groups: readonly Group[];
  readonly member: string;
  /** What it means to be in no group. */
  readonly none: string;
  readonly set: (value: readonly string[]) => void;
}

export function GroupSelect({ groups, member, none, set }: SelectProps): JSX.Element {
  return (
    <select
      aria-label={`Where ${member} belongs`}
      value={groups.findIndex(({ members }) => members.includes(member))}
      onChange={({ currentTarget }) =>
        set(spelled(withMemberIn(groups, member, Number(currentTarget.value))))
      }
    >
      <option value={-1}>{none}</option>
      {[...groups.map(({ name }) => name), "A new group"].map((name, index) => (
        <option key={index} value={index}>
          {name}
        </option>
      ))}
    </select>
  );
}
