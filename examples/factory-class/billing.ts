import { Mailer } from "./mailer.js";

export class Billing {
  private readonly mailer: Mailer = new Mailer("billing@example.com", 5);

  remind(address: string): string {
    return this.mailer.send(address, "Your invoice is due");
  }
}
