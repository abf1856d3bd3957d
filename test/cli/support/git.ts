import { execFileSync } from "node:child_process";

/** Whatever the user's own settings say about line ends and whitespace. */
export function git(args: string[], cwd: string, input?: Buffer): void {
  execFileSync("git", ["-c", "core.autocrlf=false", "-c", "apply.whitespace=nowarn", ...args], {
    cwd,
    input,
    stdio: "pipe",
  });
}
