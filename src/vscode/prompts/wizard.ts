import type * as vscode from "vscode";
import type { OptionValue, OptionValues, Prompt } from "../../engine/api";
import { askOption } from "./ask-option";
import { type Answer, back, type Panel } from "./panel";

export interface PromptSource {
  next(answers: OptionValues, asked: string[]): Promise<Prompt | undefined>;
  validate(
    answers: OptionValues,
    option: string,
    token: vscode.CancellationToken,
  ): Promise<string | undefined>;
}

interface Step {
  readonly prompt: Prompt;
  readonly value: OptionValue;
}

/**
 * Asks every question that `source` has. Throws a CancellationError if the user gives up.
 * With `canLeave`, the first question has a Back button too.
 */
export async function askOptions(
  panel: Panel,
  title: string,
  source: PromptSource,
  canLeave = false,
): Promise<Answer<OptionValues>> {
  const steps: Step[] = [];
  let revisited: Step | undefined;
  for (;;) {
    const answers = Object.fromEntries(steps.map(({ prompt, value }) => [prompt.option, value]));
    const prompt = revisited?.prompt ?? (await source.next(answers, Object.keys(answers)));
    if (!prompt) return answers;
    const value = await askOption(panel, prompt, revisited?.value ?? prompt.suggested, {
      title: `${title}: ${prompt.title}`,
      description: prompt.description,
      canGoBack: canLeave || steps.length > 0,
      validate: (value, token) =>
        source.validate({ ...answers, [prompt.option]: value }, prompt.option, token),
    });
    if (value === back && steps.length === 0) return back;
    revisited = value === back ? steps.pop() : undefined;
    if (value !== back) steps.push({ prompt, value });
  }
}
