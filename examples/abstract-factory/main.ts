import { AmericanAirCon, AmericanLight, IndianAirCon, IndianLight } from "./appliances.js";

function furnish(country: string): void {
  if (country === "IN") {
    const light = new IndianLight();
    console.log(light.shine(), new IndianAirCon().cool());
  } else {
    const light = new AmericanLight();
    console.log(light.shine(), new AmericanAirCon().cool());
  }
}

furnish("IN");
furnish("US");
