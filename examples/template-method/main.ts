import { OracleAccountService } from "./oracle.js";
import { SqlServerAccountService } from "./sql-server.js";

for (const service of [new SqlServerAccountService(), new OracleAccountService("BANK")]) {
  service.create(" Ada ");
}
