import * as vscode from "vscode";
import type { OptionValue, OptionValues } from "../engine/api";
import { UsageError } from "../engine/errors";

/** The options that a key binding gave its command. Undefined when the user is to be asked. */
export function parseOptions(argument: unknown): OptionValues | undefined {
  // Menus pass the file that they were opened on.
  if (argument === undefined || argument === null || argument instanceof vscode.Uri) return undefined;
  if (typeof argument !== "object" || Array.isArray(argument)) {
    throw new UsageError('The command\'s argument must be an object of options, such as { "name": "of" }.');
  }
  return Object.fromEntries(Object.entries(argument).map(([name, value]) => [name, parseValue(name, value)]));
}

function parseValue(name: string, value: unknown): OptionValue {
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
  throw new UsageError(`The option "${name}" must be a string, a boolean or an array of strings.`);
}
