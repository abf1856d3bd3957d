import { Calculator } from "./calculator.js";

const calculator = new Calculator();
for (const line of ["push 2", "push 3", "sum", "root"]) calculator.run(line);
console.log(calculator.stack);
