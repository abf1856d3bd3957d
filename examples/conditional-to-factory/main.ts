import { ConsoleLogger, FileLogger } from "./loggers.js";
import { report } from "./report.js";

for (const output of ["file", "screen"]) {
  report(output, "report.log");
  const name = `${output}.log`;
  switch (output) {
    case "file":
      new FileLogger(name).log("Done");
      break;
    default:
      new ConsoleLogger().log("Done");
  }
}
