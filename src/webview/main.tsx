import { render } from "preact";
import { send } from "./host";
import { Panel } from "./panel";

document.addEventListener("keydown", (event) => {
  const isApply = event.key === "Enter" && (event.ctrlKey || event.metaKey);
  // By way of the editor's key binding, it could arrive after the keys that follow it.
  if (isApply) event.stopPropagation();
  send({ type: isApply ? "apply" : "keyPressed" });
});

// The browser forgets a frame's focused element when the editor takes the focus, as it does to reopen the diff.
let lastFocused: EventTarget | null = null;
document.addEventListener("focusin", ({ target }) => (lastFocused = target));
window.addEventListener("focus", () => {
  const isControl = lastFocused instanceof HTMLElement || lastFocused instanceof SVGElement;
  if (isControl && document.activeElement === document.body)
    (lastFocused as HTMLElement | SVGElement).focus({ preventScroll: true });
});

render(<Panel />, document.body);
