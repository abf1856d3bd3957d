export type Format = "pdf" | "txt" | "csv";

export class Report {
  constructor(readonly rows: string[]) {}

  generate(format: Format): string {
    switch (format) {
      case "pdf":
        return `%PDF ${this.rows.join(" ")}`;
      case "txt":
        return this.rows.join("\n");
      case "csv":
        return this.rows.map((row) => this.quote(row)).join(",");
      default:
        throw new Error(`Unknown format: ${format}`);
    }
  }

  contentType(format: Format): string {
    if (format === "pdf") return "application/pdf";
    return format === "csv" ? "text/csv" : "text/plain";
  }

  private quote(cell: string): string {
    return `"${cell.replaceAll('"', '""')}"`;
  }
}
