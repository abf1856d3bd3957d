import { Point } from "./point.js";

for (const { x, y } of [new Point(3, 4), new Point(2, Math.PI / 3, true)]) {
  console.log(x.toFixed(2), y.toFixed(2));
}
