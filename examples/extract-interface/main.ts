import { signUp } from "./signup.js";
import { SmtpMailer } from "./smtp-mailer.js";

console.log(signUp(new SmtpMailer("mail.example.com"), "ada@example.com"));
