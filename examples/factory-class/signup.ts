import { Mailer } from "./mailer.js";

export function welcome(address: string): string {
  const mailer = new Mailer("hello@example.com");
  return mailer.send(address, "Welcome");
}
