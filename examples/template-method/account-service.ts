export interface AccountService {
  create(owner: string): string;
}
