import { total } from "./cart.js";
import { Money as Amount } from "./money.js";

const prices = [new Amount(1250), new Amount(399)];
console.log(`Total: ${total(prices)}`);
