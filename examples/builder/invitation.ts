export class Invitation {
  constructor(
    readonly host: string,
    readonly guest: string,
    readonly hour = 19,
    readonly dressCode?: string,
  ) {}

  get text(): string {
    return `${this.host} expects ${this.guest} at ${this.hour}:00. ${this.dressCode ?? "Come as you are"}.`;
  }
}
