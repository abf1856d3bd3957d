export class Point {
  readonly x: number;
  readonly y: number;

  constructor(xOrRho: number, yOrTheta: number, isPolar = false) {
    if (isPolar) {
      this.x = xOrRho * Math.cos(yOrTheta);
      this.y = xOrRho * Math.sin(yOrTheta);
    } else {
      this.x = xOrRho;
      this.y = yOrTheta;
    }
  }
}
