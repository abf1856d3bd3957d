import { createPrices } from "./create-prices.js";

const prices = createPrices();
console.log(`${prices.priceOf("tea", 2)} ${prices.currency}`);
