import * as vscode from "vscode";
import type { ProgressListener } from "../engine/api";

/** Work that is done sooner than this shows no notification. */
const quietMilliseconds = 300;

/** Shows the progress of `work` with a Cancel button, which cancels `cancellation`, if there is one. */
export async function withProgress<Result>(
  title: string,
  cancellation: vscode.CancellationTokenSource | undefined,
  work: (report: ProgressListener) => Promise<Result>,
): Promise<Result> {
  let message = "Reading the project";
  let shown: vscode.Progress<{ message: string }> | undefined;
  const result = work((latest) => {
    message = latest;
    shown?.report({ message });
  });
  const timer = setTimeout(() => {
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: !!cancellation };
    void vscode.window.withProgress(options, async (progress, token) => {
      shown = progress;
      progress.report({ message });
      token.onCancellationRequested(() => cancellation?.cancel());
      await Promise.allSettled([result]);
    });
  }, quietMilliseconds);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
  }
}

/** For work that cannot be stopped halfway. */
export function whileBusy<Result>(title: string, message: string, work: Promise<Result>): Promise<Result> {
  return withProgress(title, undefined, (report) => {
    report(message);
    return work;
  });
}
