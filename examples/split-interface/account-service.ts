export interface AccountService {
  // For customers
  create(owner: string): number;
  update(id: number, owner: string): void;
  delete(id: number): void;

  // For the bank
  backup(): string;
  /** Lists what looks wrong. */
  audit(): string[];
}
