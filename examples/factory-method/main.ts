import { Logistics } from "./logistics.js";

const logistics = new Logistics();
console.log(logistics.send("Tea"), logistics.sendBack("Crates"));
