import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Choices, FromPanel, ToPanel, View } from "../../webview/protocol";
import { panelViewType } from "../contributions";

/** The panel's page. Its script and style are inline, so that the policy can forbid loading anything at all. */
export async function panelPage(extension: vscode.Uri): Promise<string> {
  const read = async (name: string): Promise<string> =>
    new TextDecoder().decode(
      await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, "dist", name)),
    );
  const [script, style] = await Promise.all([read("panel.js"), read("panel.css")]);
  const nonce = randomUUID();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Patternsmith</title>
<style nonce="${nonce}">${style}</style>
</head>
<body><script nonce="${nonce}">${script}</script></body>
</html>`;
}

/** The webview beside the diff. */
export class PanelTab implements vscode.Disposable {
  private readonly panel: vscode.WebviewPanel;
  private readonly subscriptions: vscode.Disposable;
  private view?: View;

  constructor(
    page: string,
    private choices: Choices,
    onMessage: (message: FromPanel) => void,
  ) {
    this.panel = vscode.window.createWebviewPanel(panelViewType, "Patternsmith", vscode.ViewColumn.Beside, {
      enableScripts: true,
      enableForms: false,
      localResourceRoots: [],
      retainContextWhenHidden: true,
    });
    this.subscriptions = vscode.Disposable.from(
      this.panel.onDidDispose(() => onMessage({ type: "discard" })),
      this.panel.webview.onDidReceiveMessage((message: FromPanel) => {
        if (message.type === "choose") this.choices = message.choices;
        // The page loads anew when its tab moves to another window.
        if (message.type === "ready") this.start();
        else onMessage(message);
      }),
    );
    this.panel.webview.html = page;
  }

  get isActive(): boolean {
    return this.panel.active;
  }

  show(view: View): void {
    this.view = view;
    this.post({ type: "view", view });
  }

  showBusy(): void {
    this.post({ type: "busy" });
  }

  focus(): void {
    this.panel.reveal();
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.panel.dispose();
  }

  private start(): void {
    this.post({ type: "start", choices: this.choices });
    if (this.view) this.show(this.view);
  }

  private post(message: ToPanel): void {
    void this.panel.webview.postMessage(message);
  }
}
