// Preloaded into each measured process. tsserver takes over the console.
import { existsSync, readdirSync, readFileSync, writeSync } from "node:fs";

/**
 * The native compiler is a child process. Only Linux tells of those.
 * @returns {number}
 */
function kilobytesOfChildren() {
  const threads = existsSync("/proc/self/task") ? readdirSync("/proc/self/task") : [];
  return threads
    .flatMap((thread) => readFileSync(`/proc/self/task/${thread}/children`, "utf8").match(/\d+/g) ?? [])
    .map((child) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child}/status`, "utf8"))?.[1] ?? 0))
    .reduce((sum, kilobytes) => sum + kilobytes, 0);
}

process.on("exit", () =>
  writeSync(2, `peak-kilobytes ${process.resourceUsage().maxRSS + kilobytesOfChildren()}\n`),
);
