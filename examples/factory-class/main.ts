import { Billing } from "./billing.js";
import { welcome } from "./signup.js";

console.log(welcome("ada@example.com"));
console.log(new Billing().remind("ada@example.com"));
