import { Invoice } from "./invoice.js";

console.log(Invoice.create(120).total);
console.log(new Invoice(80).total);
