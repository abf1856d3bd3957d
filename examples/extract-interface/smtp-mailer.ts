export class SmtpMailer {
  private count = 0;

  constructor(readonly host: string) {}

  get sent() {
    return this.count;
  }

  /** Sends a message, and tells where it went. */
  send(to: string, subject = "Hello") {
    this.count++;
    return `${subject} to ${to} via ${this.host}`;
  }
}
