import type { AccountService } from "./account-service.js";

export class MySqlAccountService implements AccountService {
  constructor(private readonly schema: string) {}

  create(owner: string): string {
    if (!owner) throw new Error("An account needs an owner.");
    const name = owner.trim();
    const table = `${this.schema}.ACCOUNTS`;
    const sql = `INSERT INTO ${table} VALUES ('${name}')`;
    console.log(sql);
    return name;
  }
}
