export interface Exporter {
  write(rows: string[]): string;
}

export class CsvExporter implements Exporter {
  constructor(private readonly separator: string) {}

  write(rows: string[]): string {
    return rows.join(this.separator);
  }
}

export class JsonLinesExporter implements Exporter {
  write(rows: string[]): string {
    return rows.map((row) => JSON.stringify(row)).join("\n");
  }
}

export class PlainTextExporter implements Exporter {
  constructor(private readonly separator: string) {}

  write(rows: string[]): string {
    return rows.join(`${this.separator} `);
  }
}
