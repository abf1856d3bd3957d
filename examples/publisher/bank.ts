export class Bank {
  onPayrollArrived?: (day: Date) => void;
  private balance = 0;

  receivePayroll(amount: number, day: Date): number {
    this.balance += amount;
    this.onPayrollArrived?.(day);
    return this.balance;
  }
}
