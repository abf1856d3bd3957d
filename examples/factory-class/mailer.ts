export class Mailer {
  constructor(
    private readonly sender: string,
    private readonly retries = 3,
  ) {}

  send(to: string, subject: string): string {
    return `${this.sender} -> ${to}: ${subject} (${this.retries} retries)`;
  }
}
