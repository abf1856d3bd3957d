export class Dictionary {
  private words: string[] = [];

  constructor(private readonly language: string) {}

  async load(): Promise<void> {
    this.words = await Promise.resolve(this.language === "en" ? ["one", "two"] : ["eins", "zwei"]);
  }

  has(word: string): boolean {
    return this.words.includes(word);
  }
}
