import fs from "node:fs";
import path from "node:path";
import { remove } from "../sweep/cache";
import { copyPackage, temporaryFolder } from "../sweep/install";
import { legendGraph, mongodb } from "../sweep/packages";
import { generateProject } from "./generate";

/** A project, and a class in it that much of it depends on. */
export interface Subject {
  readonly id: string;
  readonly dir: string;
  readonly file: string;
  readonly className: string;
  readonly isGenerated?: boolean;
}

interface Recipe extends Omit<Subject, "dir"> {
  make(dir: string): void;
}

const recipes: readonly Recipe[] = [
  {
    id: "mongodb",
    file: "src/error.ts",
    className: "MongoInvalidArgumentError",
    make: (dir) => copyPackage(mongodb, dir),
  },
  {
    id: "legend-graph",
    file: "src/graph/metamodel/pure/packageableElements/domain/GenericType.ts",
    className: "GenericType",
    make: (dir) => copyPackage(legendGraph, dir),
  },
  ...[500, 5000].map((size) => ({
    id: `generated-${size}`,
    file: "src/shared/money.ts",
    className: "Money",
    isGenerated: true,
    make: (dir: string) => generateProject(dir, size),
  })),
];

export const subjectIds = recipes.map(({ id }) => id);

export function prepare(id: string): Subject {
  const recipe = recipes.find((other) => other.id === id);
  if (!recipe) throw new Error(`There is no project "${id}". Choose from ${subjectIds.join(", ")}.`);
  const folder = temporaryFolder();
  process.on("exit", () => remove(folder));
  const dir = path.join(folder, id);
  recipe.make(dir);
  return { ...recipe, dir, file: path.join(dir, recipe.file) };
}

/** Joins two of mongodb's files into one of 2,000 lines, and returns its path. */
export function addLongFile({ dir }: Subject): string {
  const file = path.join(dir, "src/long.ts");
  const parts = ["sessions.ts", "utils.ts"].map((name) =>
    fs.readFileSync(path.join(dir, "src", name), "utf8"),
  );
  fs.writeFileSync(file, parts.join("\n").split("\n").slice(0, 2000).join("\n"));
  return file;
}
