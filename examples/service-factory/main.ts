import { OracleAccountService } from "./services.js";

console.log(new OracleAccountService().balance());
