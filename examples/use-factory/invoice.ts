export class Invoice {
  constructor(readonly total: number) {}

  static create(total: number): Invoice {
    return new Invoice(total);
  }
}
