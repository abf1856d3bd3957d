import { Customer } from "./customer.js";

console.log(JSON.stringify(new Customer("Ada", "ada@example.com")));
