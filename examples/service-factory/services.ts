export interface AccountService {
  balance(): string;
}
export interface OrderService {
  latest(): string;
}

export class SqlServerAccountService implements AccountService {
  balance(): string {
    return "SELECT TOP 1 balance";
  }
}
export class SqlServerOrderService implements OrderService {
  latest(): string {
    return "SELECT TOP 1 id";
  }
}
export class OracleAccountService implements AccountService {
  balance(): string {
    return "SELECT balance FETCH FIRST 1 ROW ONLY";
  }
}
export class OracleOrderService implements OrderService {
  latest(): string {
    return "SELECT id FETCH FIRST 1 ROW ONLY";
  }
}
