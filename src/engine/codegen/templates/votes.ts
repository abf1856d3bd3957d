/** For each question of style, the answer that each example in a file gives. */
export type Votes<Style> = { -readonly [Question in keyof Style]?: NonNullable<Style[Question]>[] };

export function mostCommon<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The first file's commonest answer to each question; where it has no example, that of the other files together. */
export function winners<Style>([first = {}, ...others]: readonly Votes<Style>[]): Partial<Style> {
  const questions = new Set([first, ...others].flatMap((votes) => Object.keys(votes) as (keyof Style)[]));
  const answerTo = (question: keyof Style): unknown =>
    mostCommon(first[question] ?? others.flatMap((votes) => votes[question] ?? []));
  return Object.fromEntries(
    [...questions].map((question) => [question, answerTo(question)]),
  ) as Partial<Style>;
}
