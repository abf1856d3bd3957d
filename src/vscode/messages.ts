import * as vscode from "vscode";
import type { Plan } from "../engine/api";
import { Refusal, UsageError } from "../engine/errors";
import { summarize } from "../engine/session/summary";
import { EditorPaths } from "./editor-paths";
import { displayPlace } from "./paths";
import { reveal } from "./reveal";
import { showSkippedSites } from "./skipped-sites";

/** What a refactoring's command resolves to. `message` is what the user was told. */
export type Outcome =
  | { readonly status: "applied" | "refused" | "failed"; readonly message: string }
  | { readonly status: "cancelled" };

export function reportApplied(plan: Plan, log: vscode.LogOutputChannel): Outcome {
  const message = [summarize(plan, "done"), ...plan.notes].map(asSentence).join(" ");
  log.info([message, ...plan.skipped.map((site) => `${displayPlace(site)}: ${site.reason}`)].join("\n"));
  const button = { title: "Show Sites Left", run: () => showSkippedSites(plan.skipped) };
  notify(vscode.window.showInformationMessage, message, ...(plan.skipped.length > 0 ? [button] : []));
  return { status: "applied", message };
}

export function showWarning(message: string): void {
  notify(vscode.window.showWarningMessage, message);
}

export function reportWarning(message: string, log: vscode.LogOutputChannel): void {
  log.warn(message);
  notify(vscode.window.showWarningMessage, message, { title: "Show Log", run: () => log.show() });
}

/** `offers` start the refactorings that fit where this one was refused. */
export function reportError(
  title: string,
  error: unknown,
  log: vscode.LogOutputChannel,
  offers: readonly Button[] = [],
): Outcome {
  if (error instanceof vscode.CancellationError) return { status: "cancelled" };
  if (error instanceof Refusal || error instanceof UsageError) {
    const place =
      error instanceof Refusal && error.place ? new EditorPaths().ofPlace(error.place) : undefined;
    const message = `${place ? `${displayPlace(place)}: ` : ""}${asSentence(error.message)}`;
    log.warn(`${title}: ${message}`);
    notify(
      vscode.window.showWarningMessage,
      message,
      ...offers,
      ...(place ? [{ title: "Go There", run: () => reveal(place) }] : []),
    );
    return { status: "refused", message };
  }
  const message = `${title} failed. ${asSentence(error instanceof Error ? error.message : String(error))}`;
  log.error(error instanceof Error ? error : message);
  notify(vscode.window.showErrorMessage, message, { title: "Show Log", run: () => log.show() });
  return { status: "failed", message };
}

interface Button extends vscode.MessageItem {
  run(): unknown;
}

/** Does not wait: a notification stays unanswered for as long as the user likes. */
function notify(
  show: (message: string, ...buttons: Button[]) => Thenable<Button | undefined>,
  message: string,
  ...buttons: Button[]
): void {
  // Messages quote the user's code, where `[a](command:b)` must not turn into a link.
  const plain = message.replaceAll("](", "]\u200B(");
  void show(plain, ...buttons).then((pressed) => pressed?.run());
}

function asSentence(text: string): string {
  return /[.?!]$/.test(text) ? text : `${text}.`;
}
