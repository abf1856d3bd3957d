// The write alone, without a compiler, starts fast enough to be killed at every one of its steps.
import { writeFiles } from "../../../src/cli/writing/write-files";
import { sampleChanges } from "./sample-write";

writeFiles(sampleChanges(process.cwd()));
