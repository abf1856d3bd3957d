import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { getLibFiles } from "@ts-morph/common";
import type { Plugin } from "esbuild";
import { dist, root } from "./paths";

const standIns: Readonly<Record<string, string>> = {
  // A copy, because the compiler's own exports are getters.
  "ts-morph": `export const ts = { ...require("@ts-morph/common/dist/typescript.js") };`,
  "@ts-morph/common": `
    import { readdirSync, readFileSync } from "node:fs";
    export const getLibFiles = () =>
      readdirSync(__dirname + "/lib").map((fileName) => ({
        fileName,
        get text() {
          return readFileSync(__dirname + "/lib/" + fileName, "utf8");
        },
      }));`,
};

/** Bundles ts-morph's compiler without its wrappers, and puts the standard library beside it, to be read on need. */
export const compilerPlugin: Plugin = {
  name: "compiler",
  setup(build) {
    build.onResolve({ filter: /^(ts-morph|@ts-morph\/common)$/ }, ({ path }) => ({
      path,
      namespace: "compiler",
    }));
    build.onLoad({ filter: /./, namespace: "compiler" }, ({ path }) => ({
      contents: standIns[path],
      resolveDir: root,
    }));
    build.onEnd(() => {
      mkdirSync(join(dist, "lib"), { recursive: true });
      for (const { fileName, text } of getLibFiles()) writeFileSync(join(dist, "lib", fileName), text);
    });
  },
};
