import path from "node:path";
import type { runCli } from "../../test/support/cli";

export type Engine = typeof runCli;

/** A checkout's command line, in this process. Its test support keeps the lib files parsed between calls. */
export async function engineOf(checkout: string): Promise<Engine> {
  const loaded: { runCli: Engine } = await import(path.resolve(checkout, "test/support/cli.ts"));
  return loaded.runCli;
}
