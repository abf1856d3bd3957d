import type { Link } from "../engine/pictures";
import type { FromPanel } from "./protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

const host = acquireVsCodeApi();

export function send(message: FromPanel): void {
  host.postMessage(message);
}

export function reveal({ path, line, column, isPlanned }: Link): void {
  send({ type: "reveal", link: { path, line, column, isPlanned } });
}
