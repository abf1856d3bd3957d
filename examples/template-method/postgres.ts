import type { AccountService } from "./account-service.js";

export class PostgresAccountService implements AccountService {
  create(owner: string): string {
    if (!owner) throw new Error("An account needs an owner.");
    const name = owner.trim();
    const sql = `INSERT INTO accounts VALUES ('${name}')`;
    console.log(sql);
    return name;
  }
}
