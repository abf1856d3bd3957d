export class Label {
  private constructor(
    readonly text: string,
    readonly colour = "grey",
  ) {}

  static create(text: string, colour = "grey"): Label {
    return new Label(text, colour);
  }
}
