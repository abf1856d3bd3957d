import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generatedFiles } from "./generated-files";
import { root } from "./paths";

for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(join(root, path), text);
