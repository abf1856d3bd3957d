import type { AccountService } from "./account-service.js";

export class CustomerDesk {
  constructor(private readonly accounts: AccountService) {}

  open(owner: string): number {
    return this.accounts.create(owner);
  }

  handOver(id: number, owner: string): void {
    this.accounts.update(id, owner);
  }

  close(id: number): void {
    this.accounts.delete(id);
  }
}

export function auditJob(accounts: AccountService): string {
  return `${accounts.backup()}, ${countFindings(accounts)} findings`;
}

function countFindings(accounts: AccountService): number {
  return accounts.audit().length;
}
