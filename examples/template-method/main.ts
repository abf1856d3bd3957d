import { MySqlAccountService } from "./mysql.js";
import { PostgresAccountService } from "./postgres.js";

for (const service of [new PostgresAccountService(), new MySqlAccountService("BANK")]) {
  service.create(" Ada ");
}
