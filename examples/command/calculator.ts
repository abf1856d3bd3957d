export class Calculator {
  readonly stack: number[] = [];

  run(line: string): void {
    const [name, operand] = line.split(" ");
    switch (name) {
      case "push":
        this.push(Number(operand));
        break;
      case "sum":
        this.push(this.clear().reduce((total, value) => total + value, 0));
        break;
      case "clear":
        this.clear();
        break;
      default:
        console.log(`Unknown command: ${name}`);
    }
  }

  push(value: number): void {
    this.stack.push(value);
  }

  clear(): number[] {
    return this.stack.splice(0);
  }
}
