import { exitCodes } from "./command";
import { progressLine } from "./progress";
import { run } from "./run";

const { stdout, stderr } = process;

stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, as in `| head`, closes the pipe.
  if (error.code === "EPIPE") return;
  stderr.write(`The output could not be written: ${error.message}\n`);
  process.exitCode = exitCodes.internalError;
});
stderr.on("error", () => {});

const showProgress = progressLine(stderr);
let madeProgress = false;

process.exitCode = run(process.argv.slice(2), {
  cwd: process.cwd(),
  stdout,
  stderr,
  onProgress(message) {
    madeProgress = true;
    showProgress?.(message);
  },
});

/** Tells the launcher that this run is worth a code cache. */
export const ranCompiler: boolean = madeProgress && process.exitCode === exitCodes.done;
