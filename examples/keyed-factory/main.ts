import { CheckingAccount, SavingsAccount } from "./account.js";

console.log(new SavingsAccount(100).describe());
console.log(new CheckingAccount(20, 500).overdraft);
