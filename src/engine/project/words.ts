const wordCharacter = /[\w$]/;

/** Whether the text holds the word other than as part of a longer one. */
export function holdsWord(text: string, word: string): boolean {
  const continues = (edge: string, beside: string): boolean =>
    wordCharacter.test(edge) && wordCharacter.test(beside);
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    const isPart =
      continues(word.charAt(0), text.charAt(at - 1)) ||
      continues(word.slice(-1), text.charAt(at + word.length));
    if (!isPart) return true;
  }
  return false;
}
