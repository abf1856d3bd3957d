import type { ProgressListener } from "../engine/api";

const clearLine = "\r\x1b[K";

/** On a terminal, one line that each message replaces and an empty one removes. Logs and pipes get none. */
export function progressLine(stream: NodeJS.WriteStream): ProgressListener | undefined {
  if (!stream.isTTY || process.env.TERM === "dumb") return undefined;
  return (message) => stream.write(clearLine + message.slice(0, (stream.columns || 80) - 1));
}
