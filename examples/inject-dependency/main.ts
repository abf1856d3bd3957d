import { Greeter } from "./greeter.js";

console.log(new Greeter().greet("Ada"));
