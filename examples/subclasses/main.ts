import { Employee } from "./employee.js";

const staff = [
  new Employee("Ada", "engineer", 5000),
  new Employee("Ben", "seller", 3000),
  new Employee("Cleo", "manager", 6000),
];
for (const employee of staff) {
  console.log(JSON.stringify(employee), employee.pay(20_000), employee.mayApprove(500));
}
