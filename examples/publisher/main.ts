import { Bank } from "./bank.js";

const bank = new Bank();
bank.onPayrollArrived = (day) => console.log(`Paid on ${day.toISOString()}`);
bank.receivePayroll(2500, new Date("2025-01-31"));
