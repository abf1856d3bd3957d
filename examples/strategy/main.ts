import { Report } from "./report.js";

const report = new Report(["North", "South"]);
for (const format of ["pdf", "txt", "csv"] as const) {
  console.log(report.contentType(format), report.generate(format));
}
