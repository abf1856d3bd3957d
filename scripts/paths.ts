import { join, resolve } from "node:path";

export const root: string = resolve(__dirname, "..");
export const dist: string = join(root, "dist");
export const cache: string = join(root, ".cache");
