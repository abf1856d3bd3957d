export interface Logger {
  log(text: string): void;
}

export class ConsoleLogger implements Logger {
  log(text: string): void {
    console.log(text);
  }
}

export class FileLogger implements Logger {
  constructor(private readonly path: string) {}

  log(text: string): void {
    console.log(`${this.path}: ${text}`);
  }
}
