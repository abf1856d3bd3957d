import { Dictionary } from "./dictionary.js";

async function check(language: string, word: string): Promise<void> {
  const dictionary = new Dictionary(language);
  await dictionary.load();
  console.log(language, word, dictionary.has(word));
}

void check("en", "two");
