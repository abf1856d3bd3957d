export type Role = "engineer" | "seller" | "manager";

export class Employee {
  constructor(
    readonly name: string,
    readonly role: Role,
    private readonly salary: number,
  ) {}

  pay(sales: number): number {
    switch (this.role) {
      case "engineer":
        return this.salary;
      case "seller":
        return this.salary + sales * 0.05;
      case "manager":
        return this.salary * 1.2;
    }
  }

  mayApprove(amount: number): boolean {
    if (this.role === "manager") return amount <= 10_000;
    return amount <= 100;
  }
}
