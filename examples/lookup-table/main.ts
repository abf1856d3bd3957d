import { type Build, symbolOf } from "./status.js";

const builds: Build[] = ["passed", "timed-out", "running", "queued"];
for (const build of builds) console.log(symbolOf(build), build);
