import { render } from "preact";
import { send } from "./host";
import { Panel } from "./panel";

document.addEventListener("keydown", (event) => {
  const isApply = event.key === "Enter" && (event.ctrlKey || event.metaKey);
  // By way of the editor's key binding, it could arrive after the keys that follow it.
  if (isApply) event.stopPropagation();
  send({ type: isApply ? "apply" : "keyPressed" });
});
render(<Panel />, document.body);
