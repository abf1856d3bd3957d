import { Car } from "./car.js";

const car = new Car();
for (const by of [50, 250]) {
  car.accelerate(by);
  console.log(car.dashboard);
  car.brake();
  console.log(JSON.stringify(car));
}
