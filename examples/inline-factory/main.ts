import { Label } from "./label.js";

for (const label of [Label.create("draft"), Label.create("urgent", "red")]) {
  console.log(`${label.text} (${label.colour})`);
}
