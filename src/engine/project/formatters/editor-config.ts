import { parseSync } from "editorconfig";
import type { Options } from "prettier";
import { validOptions } from "./formatter";

/** What the .editorconfig files above a file say about it. */
export function editorConfigOf(path: string): Options {
  let settings: Record<string, unknown>;
  try {
    settings = { ...parseSync(path) };
  } catch {
    return {};
  }
  const { indent_style: style, indent_size: size, tab_width: tabWidth, max_line_length: width } = settings;
  const useTabs = style === "tab" || size === "tab" ? true : style === "space" ? false : undefined;
  return validOptions({
    useTabs,
    tabWidth: useTabs === false ? (size ?? tabWidth) : (tabWidth ?? size),
    printWidth: width === "off" ? Infinity : width,
    endOfLine: settings.end_of_line,
  });
}
