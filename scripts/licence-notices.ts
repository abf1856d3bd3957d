import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";
import { root } from "./paths";

interface PackageManifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
}

/** @ts-morph/common carries the compiler, whose licence is in the typescript package. Prettier's scripts are copied. */
const embeddedPackages = ["node_modules/typescript", "node_modules/prettier"];

/** The licence of every package that went into a bundle. */
export function licenceNotices(metafile: Metafile): string {
  const bundled = Object.keys(metafile.inputs).flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  const folders = [...new Set([...bundled, ...embeddedPackages])].sort();
  const notices = folders.map((folder) => noticeOf(join(root, folder)));
  return (
    ["Patternsmith includes the following packages.", ...notices].join(`\n\n${"=".repeat(80)}\n\n`) + "\n"
  );
}

function noticeOf(folder: string): string {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as PackageManifest;
  const texts = readdirSync(folder)
    .filter((name) => /^(licen[cs]e|copying|notice|third-?party-?notice)/i.test(name))
    .map((name) => readFileSync(join(folder, name), "utf8").trim());
  if (texts.length === 0 && !manifest.license)
    throw new Error(`${manifest.name} is bundled, but has no licence.`);
  const author = typeof manifest.author === "object" ? manifest.author.name : manifest.author;
  const heading = `${manifest.name} ${manifest.version} (${manifest.license ?? "see below"})`;
  return [author ? `${heading}, by ${author}` : heading, ...texts].join("\n\n");
}
