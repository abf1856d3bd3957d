import { ConsoleLogger, FileLogger, type Logger } from "./loggers.js";

export function report(target: string, path: string): void {
  let logger: Logger;
  if (target === "file") {
    logger = new FileLogger(path);
  } else {
    logger = new ConsoleLogger();
  }
  logger.log("Report ready");
}
