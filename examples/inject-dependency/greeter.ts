import { SystemClock } from "./clock.js";

export class Greeter {
  private readonly clock = new SystemClock();

  greet(name: string): string {
    return `Good ${this.clock.hour() < 12 ? "morning" : "day"}, ${name}.`;
  }
}
