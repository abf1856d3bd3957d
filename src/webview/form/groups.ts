// The value of a `groups` option, whose entries have the form `Name=a,b`.
import type { Field } from "../../engine/api";
import { splitAt } from "./control";

export interface Group {
  readonly name: string;
  readonly members: readonly string[];
}

export function groupsOf({ value }: Field): Group[] {
  return (typeof value === "object" ? value : [String(value)]).map((entry) => {
    const [name = "", ...members] = entry.split("=");
    return { name, members: splitAt(",", members.join("=")) };
  });
}

export function spelled(groups: readonly Group[]): string[] {
  return groups.map(({ name, members }) => `${name.replaceAll("=", "")}=${members.join(",")}`);
}

/** An index past the last group makes a new one, and -1 is none. A group that is left empty goes. */
export function withMemberIn(groups: readonly Group[], member: string, index: number): Group[] {
  let name = "NewGroup";
  for (let count = 2; groups.some((group) => group.name === name); count++) name = `NewGroup${count}`;
  return [...groups, { name, members: [] }]
    .map((group, at) => ({
      name: group.name,
      members: [...group.members.filter((other) => other !== member), ...(at === index ? [member] : [])],
    }))
    .filter(({ members }) => members.length > 0);
}
