// Preloaded into a child process: sends it STOP_SIGNAL just before its STOP_STEP-th change to the disk.
// With STOP_CALL, only calls of that function count.
import fs from "node:fs";

const { STOP_SIGNAL, STOP_STEP, STOP_CALL } = process.env;
const changingCalls = [
  "openSync",
  "writeFileSync",
  "ftruncateSync",
  "renameSync",
  "linkSync",
  "unlinkSync",
  "mkdirSync",
  "rmdirSync",
];

let step = 0;
for (const name of STOP_CALL ? [STOP_CALL] : changingCalls) {
  const original = fs[name];
  fs[name] = (...args) => {
    const onlyReads = name === "openSync" && args[1] === "r";
    if (!onlyReads && ++step === Number(STOP_STEP)) {
      fs.writeSync(2, "signalled\n");
      process.kill(process.pid, STOP_SIGNAL);
    }
    return original(...args);
  };
}
