export interface Account {
  describe(): string;
}

export class SavingsAccount implements Account {
  constructor(private readonly balance: number) {}

  describe(): string {
    return `savings of ${this.balance}`;
  }
}

export class CheckingAccount implements Account {
  constructor(
    private readonly balance: number,
    readonly overdraft = 0,
  ) {}

  describe(): string {
    return `checking of ${this.balance}`;
  }
}
