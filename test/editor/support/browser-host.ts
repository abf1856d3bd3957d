import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { startCodeServer } from "../../../scripts/editor/code-server";
import { findOnPath } from "../../../scripts/run";
import type { Host, Launch, Window } from "./host";
import { until } from "./until";

const offlineArguments = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  // Webviews need a service worker, whose requests pass by the route below.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** code-server, in headless Chromium. */
export const browserHost: Host = {
  open: (launch) => open(launch),
  async runTests(launch, module, results) {
    const window = await open(launch, module);
    try {
      await until("the suite's results", () => existsSync(results), 1_500_000);
    } finally {
      await window.close();
    }
  },
};

async function open(launch: Launch, tests?: string): Promise<Window> {
  const executablePath = findChromium();
  const password = randomUUID();
  const server = await startCodeServer({ ...launch, password });
  const browser = await chromium.launch({ executablePath, args: offlineArguments });
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
  });
  await context.route(
    (url) => url.origin !== server.origin,
    (route) => route.abort(),
  );
  await context.request.post(`${server.origin}/login`, { form: { password }, maxRedirects: 0 });
  const page = await context.newPage();
  await page.goto(address(server.origin, launch, tests), { timeout: 120_000 });
  return {
    page,
    async close() {
      await browser.close();
      await server.stop();
    },
  };
}

function address(origin: string, { workspace, extension }: Launch, tests?: string) {
  const url = new URL(origin);
  const payload = Object.entries({ extensionDevelopmentPath: extension, extensionTestsPath: tests })
    .filter(([, path]) => path)
    .map(([key, path]) => [key, `vscode-remote://${url.host}${path}`]);
  url.searchParams.set(workspace.endsWith(".code-workspace") ? "workspace" : "folder", workspace);
  if (payload.length > 0) url.searchParams.set("payload", JSON.stringify(payload));
  return url.href;
}

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found = process.env.PATTERNSMITH_CHROMIUM ?? names.map(findOnPath).find(Boolean);
  if (!found)
    throw new Error("The editor tests need Chromium: put it on PATH, or name it in PATTERNSMITH_CHROMIUM.");
  return found;
}
