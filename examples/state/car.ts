export type Motion = "parked" | "moving" | "broken";

export class Car {
  motion: Motion = "parked";
  private speed = 0;

  accelerate(by: number): void {
    if (this.motion === "broken") throw new Error("The car needs a repair.");
    this.speed += by;
    this.motion = this.speed > 200 ? "broken" : "moving";
  }

  brake(): void {
    switch (this.motion) {
      case "moving":
        this.motion = "parked";
      // falls through
      case "broken":
        this.speed = 0;
        break;
    }
  }

  get dashboard(): string {
    if (this.motion === "parked") return "P";
    return this.motion === "moving" ? `${this.speed} km/h` : "Check engine";
  }
}
