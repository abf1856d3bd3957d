import * as vscode from "vscode";
import { showWarning } from "../messages";

/** The answer of a user who pressed Back. */
export const back = Symbol("back");
export type Answer<Value> = Value | typeof back;

/** Resolves to what is wrong with a value, if anything is. */
export type Validator<Value> = (value: Value, token: vscode.CancellationToken) => Promise<string | undefined>;

export interface Question<Value> {
  readonly title: string;
  readonly description: string;
  readonly canGoBack: boolean;
  readonly validate?: Validator<Value>;
}

export interface Item<Value> extends vscode.QuickPickItem {
  readonly value: Value;
}

const longestPlaceholder = 70;

type Input = vscode.InputBox | vscode.QuickPick<vscode.QuickPickItem>;

/**
 * Shows one question after another. An answered question stays up until the next takes its place, so that
 * keys pressed in between do not land in the user's code. Escape cancels `cancellation`.
 */
export class Panel implements vscode.Disposable {
  private shown?: vscode.Disposable;

  constructor(private readonly cancellation: vscode.CancellationTokenSource) {}

  /** Holds the keyboard while the first question is being worked out. */
  wait(title: string): void {
    const pick = createPick("Reading the project…", []);
    pick.title = title;
    pick.busy = true;
    pick.ignoreFocusOut = true;
    this.show(pick, [pick.onDidHide(() => this.cancellation.cancel())]);
  }

  text(question: Question<string>, initial: string, selection?: [number, number]): Promise<Answer<string>> {
    const box = vscode.window.createInputBox();
    box.prompt = question.description;
    box.value = initial;
    box.valueSelection = selection;
    let typing: vscode.CancellationTokenSource | undefined;
    box.onDidChangeValue(async (value) => {
      typing?.cancel();
      const { token } = (typing = new vscode.CancellationTokenSource());
      // A validator that fails is reported when the answer is accepted.
      const problem = await question.validate?.(value, token).catch(() => undefined);
      if (!token.isCancellationRequested) box.validationMessage = problem;
    });
    return this.ask(
      box,
      question,
      () => ({ value: box.value }),
      (problem) => (box.validationMessage = problem),
    );
  }

  pickOne<Value>(
    question: Question<Value>,
    items: readonly Item<Value>[],
    initial?: Value,
  ): Promise<Answer<Value>> {
    const pick = createPick(question.description, items);
    const active = items.find(({ value }) => value === initial);
    if (active) pick.activeItems = [active];
    return this.ask(pick, question, () => pick.selectedItems[0], showProblemIn(pick));
  }

  pickMany(
    question: Question<readonly string[]>,
    items: readonly Item<string>[],
    initial: readonly string[],
  ): Promise<Answer<readonly string[]>> {
    const pick = createPick(question.description, items);
    pick.canSelectMany = true;
    pick.selectedItems = items.filter(({ value }) => initial.includes(value));
    const picked = (): string[] =>
      items.filter((item) => pick.selectedItems.includes(item)).map(({ value }) => value);
    return this.ask(pick, question, () => ({ value: picked() }), showProblemIn(pick));
  }

  dispose(): void {
    this.shown?.dispose();
  }

  private ask<Value>(
    input: Input,
    question: Question<Value>,
    read: () => { readonly value: Value } | undefined,
    showProblem: (problem: string) => void,
  ): Promise<Answer<Value>> {
    const { token } = this.cancellation;
    input.title = question.title;
    input.ignoreFocusOut = true;
    input.buttons = question.canGoBack ? [vscode.QuickInputButtons.Back] : [];
    return new Promise((resolve, reject) => {
      const accept = async (): Promise<void> => {
        const answer = read();
        if (!answer || input.busy) return;
        input.busy = true;
        const problem = await question.validate?.(answer.value, token);
        if (problem === undefined) return resolve(answer.value);
        input.busy = false;
        showProblem(problem);
      };
      this.show(input, [
        input.onDidAccept(() => accept().catch(reject)),
        input.onDidTriggerButton(() => resolve(back)),
        input.onDidHide(() => this.cancellation.cancel()),
        token.onCancellationRequested(() => reject(new vscode.CancellationError())),
      ]);
    });
  }

  private show(input: Input, listeners: readonly vscode.Disposable[]): void {
    const previous = this.shown;
    this.shown = vscode.Disposable.from(...listeners, input);
    input.show();
    previous?.dispose();
  }
}

function createPick<Value>(
  placeholder: string,
  items: readonly Item<Value>[],
): vscode.QuickPick<Item<Value>> {
  const pick = vscode.window.createQuickPick<Item<Value>>();
  pick.placeholder = placeholder;
  pick.matchOnDescription = true;
  pick.items = items;
  return pick;
}

/** A pick list has no place for a validation message but its empty filter box, which cuts a long one short. */
function showProblemIn(pick: vscode.QuickPick<vscode.QuickPickItem>): (problem: string) => void {
  return (problem) => {
    pick.value = "";
    pick.placeholder = `⚠ ${problem}`;
    if (problem.length > longestPlaceholder) showWarning(problem);
  };
}
