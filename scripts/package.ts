import { join } from "node:path";
import { name, version } from "../package.json";
import { root } from "./paths";
import { runMain } from "./run";
import { packageExtension } from "./vsix";

runMain(() => packageExtension(join(root, `${name}-${version}.vsix`)));
