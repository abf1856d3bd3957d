import type { AccountService } from "./account-service.js";
import { auditJob, CustomerDesk } from "./clients.js";

const owners = new Map<number, string>();
const accounts: AccountService = {
  create: (owner) => owners.set(owners.size + 1, owner).size,
  update: (id, owner) => owners.set(id, owner),
  delete: (id) => owners.delete(id),
  backup: () => `${owners.size} saved`,
  audit: () => [...owners.values()].filter((owner) => owner === ""),
};

new CustomerDesk(accounts).open("Ada");
console.log(auditJob(accounts));
