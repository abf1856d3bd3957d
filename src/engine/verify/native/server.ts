import { spawn } from "node:child_process";
import { dirname } from "node:path";
import type { APIMethodInfo } from "typescript-native/proto";
import { createMessageConnection, type MessageConnection } from "vscode-jsonrpc/node";

/** The native compiler's process, which ends when its input does. */
export class Server {
  readonly processId: number | undefined;
  private readonly connection: MessageConnection;

  constructor(executable: string, savesMemory: boolean, onEnd: (reason: string) => void) {
    // Without `--runExternalCode` it starts no other program.
    const child = spawn(executable, ["--api", "--async"], {
      cwd: dirname(executable),
      // How far, in percent, the heap may grow between two collections.
      env: { ...process.env, GOGC: savesMemory ? "25" : "200" },
      stdio: ["pipe", "pipe", "ignore"],
      windowsHide: true,
    });
    child.on("error", (error) => onEnd(error.message));
    child.on("exit", (code, signal) => onEnd(`its process ended (${signal ?? `exit code ${code}`})`));
    this.processId = child.pid;
    this.connection = createMessageConnection(child.stdout, child.stdin);
    this.connection.listen();
  }

  ask<Method extends keyof APIMethodInfo>(
    method: Method,
    params: APIMethodInfo[Method]["params"],
  ): Promise<APIMethodInfo[Method]["result"]> {
    return this.connection.sendRequest(method, params);
  }
}
