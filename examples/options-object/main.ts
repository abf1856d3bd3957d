import { bookTable } from "./booking.js";

console.log(bookTable("Okafor", 2));
console.log(bookTable("Lindqvist", 6, 120, true));
console.log(bookTable("Moreau", 4, undefined, undefined, "One high chair."));
