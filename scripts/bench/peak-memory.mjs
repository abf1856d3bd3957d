// Preloaded into each measured process. tsserver takes over the console.
import { writeSync } from "node:fs";

process.on("exit", () => writeSync(2, `peak-kilobytes ${process.resourceUsage().maxRSS}\n`));
