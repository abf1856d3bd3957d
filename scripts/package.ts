import { join } from "node:path";
import { parseArgs } from "node:util";
import { name, version } from "../package.json";
import { platforms } from "./native-compiler";
import { root } from "./paths";
import { runMain } from "./run";
import { packageExtension } from "./vsix";

runMain(async () => {
  const { target } = parseArgs({ options: { target: { type: "string" } } }).values;
  if (target === undefined) return packageExtension(join(root, `${name}-${version}.vsix`));
  const targets = target === "all" ? platforms : target.split(",");
  const unknown = targets.find((platform) => !platforms.includes(platform));
  if (unknown !== undefined)
    throw new Error(`There is no target "${unknown}". Choose from ${platforms.join(", ")}, or all.`);
  for (const platform of targets)
    await packageExtension(join(root, `${name}-${platform}-${version}.vsix`), platform);
});
