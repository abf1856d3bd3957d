import { bundle } from "./bundle";
import { runMain } from "./run";

runMain(bundle);
