import { Invitation } from "./invitation.js";

console.log(new Invitation("Ada", "Charles").text);
console.log(new Invitation("Grace", "Alan", undefined, "Black tie").text);
