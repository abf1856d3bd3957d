import { run } from "../../src/cli/run";
import { Session } from "../../src/engine/session/session";
import { splitArguments } from "./case-file";

export interface CliResult {
  readonly exitCode: number;
  readonly stdout: string;
  readonly stdoutBytes: Buffer;
  readonly stderr: string;
}

const session = new Session();

/** Runs the CLI in this process. All calls share one session, so the lib files are parsed once. */
export function runCli(args: string | readonly string[], cwd: string): CliResult {
  const [stdout, stderr] = [collector(), collector()];
  const exitCode = run(typeof args === "string" ? splitArguments(args) : args, {
    cwd,
    stdout,
    stderr,
    session,
  });
  return {
    exitCode,
    stdout: String(stdout.bytes()),
    stdoutBytes: stdout.bytes(),
    stderr: String(stderr.bytes()),
  };
}

function collector() {
  const chunks: Buffer[] = [];
  return {
    write: (chunk: string | Uint8Array) => chunks.push(Buffer.from(chunk)),
    bytes: () => Buffer.concat(chunks),
  };
}
