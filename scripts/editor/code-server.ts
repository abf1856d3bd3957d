import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../run";
import { installCodeServer } from "./install-code-server";
import { createProfile, type Settings } from "./profile";

export interface CodeServerOptions {
  /** Where the server keeps its settings and extensions. */
  readonly profile: string;
  readonly password: string;
  readonly vsix?: string;
  readonly settings?: Settings;
}

export interface CodeServer {
  /** Such as `http://127.0.0.1:41234`. */
  readonly origin: string;
  stop(): Promise<void>;
}

const offlineArguments = [
  "--disable-telemetry",
  "--disable-update-check",
  "--disable-workspace-trust",
  "--disable-getting-started-override",
  "--disable-proxy",
];

/** Serves VS Code on a free loopback port, behind a password. */
export async function startCodeServer(options: CodeServerOptions): Promise<CodeServer> {
  const config = join(options.profile, "config.yaml");
  const command = [
    installCodeServer(),
    ...createProfile(options.profile, options.settings),
    `--config=${config}`,
  ];
  writeFileSync(config, `auth: password\npassword: ${JSON.stringify(options.password)}\n`, { mode: 0o600 });
  const env = {
    EXTENSIONS_GALLERY: "{}",
    // Keeps its logs out of the user's home.
    XDG_DATA_HOME: options.profile,
    // These would win over the config file, or hand the window to an editor that is already open.
    PASSWORD: undefined,
    HASHED_PASSWORD: undefined,
    PORT: undefined,
    CODE_SERVER_HOST: undefined,
    VSCODE_IPC_HOOK_CLI: undefined,
  };
  if (options.vsix) {
    run(process.execPath, [...command, "--install-extension", options.vsix, "--force"], options.profile, env);
  }

  const server = spawn(process.execPath, [...command, "--bind-addr=127.0.0.1:0", ...offlineArguments], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    // Its own process group, so that its extension hosts can be ended with it.
    detached: true,
  });
  const exited = once(server, "exit");
  const kill = (): void => killGroup(server);
  process.once("exit", kill);
  return {
    origin: await announcedOrigin(server),
    async stop(): Promise<void> {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
}

function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

function announcedOrigin(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk: Buffer): void => {
      output = (output + chunk.toString()).slice(-10_000);
      const origin = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
      if (origin) resolve(origin);
    };
    server.stdout?.on("data", read);
    server.stderr?.on("data", read);
    server.once("exit", () => reject(new Error(`code-server did not start:\n${output}`)));
  });
}
