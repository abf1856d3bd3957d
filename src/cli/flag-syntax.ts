import { kebabCase } from "change-case";
import type { Flag } from "./command";

/** A flag as the help and the manual show it, such as `--style static|instance`. */
export function flagSyntax(option: string, { kind, choices, default: initial }: Flag): string {
  const name = kebabCase(option);
  const alternatives = choices?.map(({ value }) => value).join("|");
  switch (kind) {
    case "flag":
      return initial === undefined ? `--${name}` : `--[no-]${name}`;
    case "choice":
      return `--${name} ${alternatives ?? "<choice>"}`;
    case "list":
      return `--${name} <${alternatives ?? "a,b"}${alternatives ? ",..." : ""}>`;
    case "repeated":
      return `--${name} <text>...`;
    case "groups":
      return `--${name} <Name=a,b>...`;
    case "file":
      return `--${name} <path>`;
    case "text":
      return `--${name} <text>`;
  }
}
