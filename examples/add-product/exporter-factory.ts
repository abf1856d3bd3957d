import { CsvExporter, type Exporter, JsonLinesExporter } from "./exporters.js";

export type Format = "csv" | "json-lines";

export function createExporter(format: Format, separator = ","): Exporter {
  switch (format) {
    case "csv":
      return new CsvExporter(separator);
    case "json-lines":
      return new JsonLinesExporter();
    default:
      throw new Error("The formats are csv, json-lines.");
  }
}
