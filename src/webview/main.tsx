import { render } from "preact";
import { send } from "./host";
import { Panel } from "./panel";

document.addEventListener("keydown", () => send({ type: "keyPressed" }));
render(<Panel />, document.body);
