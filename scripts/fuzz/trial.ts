import { formatSections } from "../../test/support/case-file";
import type { Engine } from "./engine";
import { gistOf, judge, type Verdict } from "./judge";
import { drawRecipe, type Program, type Recipe, writeProgram } from "./program";
import type { Shape } from "./shape";
import { withFewestIngredients, withLeastCode } from "./shrink";

export interface Task {
  readonly refactoring: string;
  readonly seed: number;
  /** How far to shrink the program, keeping its outcome. */
  readonly shrink?: "ingredients" | "code";
}

export interface Result extends Verdict {
  readonly task: Task;
  readonly ingredients: readonly string[];
  /** The program in the format of test/fixtures. */
  readonly fixture?: string;
}

export async function runTrial(task: Task, shape: Shape, engine: Engine): Promise<Result> {
  const redraw = (leftOut: string[]): Recipe =>
    drawRecipe(shape, `${task.refactoring} ${task.seed}`, leftOut);
  let recipe = redraw([]);
  let program = await writeProgram(recipe);
  let verdict = await judge(program, engine);
  if (task.shrink && verdict.outcome !== "same") {
    const stillFails = async (candidate: Recipe): Promise<boolean> => {
      // A cut can leave text that does not parse.
      const smaller = await writeProgram(candidate).catch(() => undefined);
      const found = smaller && (await judge(smaller, engine));
      if (!smaller || found?.outcome !== verdict.outcome || gistOf(found.reason) !== gistOf(verdict.reason))
        return false;
      [program, verdict] = [smaller, found];
      return true;
    };
    recipe = await withFewestIngredients(redraw, stillFails);
    if (task.shrink === "code") await withLeastCode(recipe, stillFails);
  }
  const result = { ...verdict, task, ingredients: recipe.ingredients };
  return verdict.outcome === "same" ? result : { ...result, fixture: asFixture(result, program) };
}

function asFixture(
  { task, outcome, reason, ingredients }: Result,
  { files, steps, compilerOptions }: Program,
): string {
  return `Seed ${task.seed}, ${outcome}: ${reason.split("\n")[0]}
Ingredients: ${ingredients.join(", ") || "none"}.

! options ${JSON.stringify(compilerOptions)}
${steps.map((step) => `$ ${step}\n`).join("")}
${formatSections(files)}`;
}
