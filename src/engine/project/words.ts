const wordCharacter = /[\w$]/;

/** Whether the text holds the word other than as part of a longer one. */
export function holdsWord(text: string, word: string): boolean {
  return nextOffsetOf(text, word, 0) >= 0;
}

export function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = nextOffsetOf(text, word, 0); at >= 0; at = nextOffsetOf(text, word, at + 1)) offsets.push(at);
  return offsets;
}

function nextOffsetOf(text: string, word: string, from: number): number {
  const continues = (edge: string, beside: string): boolean =>
    wordCharacter.test(edge) && wordCharacter.test(beside);
  for (let at = text.indexOf(word, from); at >= 0; at = text.indexOf(word, at + 1)) {
    const isPart =
      continues(word.charAt(0), text.charAt(at - 1)) ||
      continues(word.slice(-1), text.charAt(at + word.length));
    if (!isPart) return at;
  }
  return -1;
}
