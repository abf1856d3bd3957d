import type { SmtpMailer } from "./smtp-mailer.js";

export function signUp(mailer: SmtpMailer, address: string): string {
  return mailer.send(address, "Welcome");
}
