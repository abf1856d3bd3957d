import { join } from "node:path";
import { cache } from "../../../scripts/paths";

export const artifacts = join(cache, "editor-tests");
export const vsix = join(artifacts, "patternsmith.vsix");
export const suiteModule = join(artifacts, "suite.js");
export const galleryExtension = join(artifacts, "gallery");
export const screenshots = join(artifacts, "screenshots");
