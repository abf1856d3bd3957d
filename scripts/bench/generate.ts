import fs from "node:fs";
import path from "node:path";
import { root } from "../paths";
import { writeFile } from "../sweep/cache";

const filesPerFolder = 25;

/**
 * Writes a project of feature folders, each with an `export *` barrel. Files import their neighbours directly,
 * in cycles too, and other folders through their barrels. One file in a hundred constructs `Money`.
 * The examples are copied in, so that every refactoring has a target.
 */
export function generateProject(dir: string, size: number): void {
  const write = (file: string, text: string): void => writeFile(path.join(dir, file), text);
  const compilerOptions = {
    target: "es2022",
    module: "esnext",
    moduleResolution: "bundler",
    lib: ["es2022", "dom"],
    types: [],
    strict: true,
    noEmit: true,
  };
  write("package.json", JSON.stringify({ private: true }));
  write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
  fs.cpSync(path.join(root, "examples"), path.join(dir, "src/examples"), {
    recursive: true,
    filter: (file) => !file.endsWith(".json"),
  });
  write("src/shared/money.ts", money);
  write("src/shared/index.ts", 'export * from "./money";\n');
  const folders = range(size / filesPerFolder);
  write("src/index.ts", folders.map((folder) => `export * from "./feature-${folder}";\n`).join(""));
  for (const folder of folders) {
    const numbers = range(filesPerFolder - 1).map((index) => folder * filesPerFolder + index);
    write(
      `src/feature-${folder}/index.ts`,
      numbers.map((id) => `export * from "./service-${id}";\n`).join(""),
    );
    for (const id of numbers) write(`src/feature-${folder}/service-${id}.ts`, service(id, folders.length));
  }
}

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

const money = `export class Money {
  constructor(
    readonly cents: number,
    readonly currency = "EUR",
  ) {}

  plus(other: Money): Money {
    return new Money(this.cents + other.cents, this.currency);
  }
}
`;

function service(id: number, folders: number): string {
  const folder = Math.floor(id / filesPerFolder);
  const next = folder * filesPerFolder + (((id % filesPerFolder) + 1) % (filesPerFolder - 1));
  const [near, far] = [1 + (id % 3), 5 + (id % 11)].map((step) => (folder + step) % folders) as [
    number,
    number,
  ];
  const [nearId, farId] = [near * filesPerFolder + (id % 7), far * filesPerFolder + (id % 13)];
  const usesMoney = id % 100 === 10;
  const priced = `
  price(record: Record${id}): Money {
    const net = new Money(Math.round(record.amount * 100));
    return record.status === "open" ? net.plus(new Money(250, net.currency)) : net;
  }
`;
  return `import { Service${nearId}, type Record${nearId} } from "../feature-${near}";
import { describe${farId} } from "../feature-${far}";
${usesMoney ? 'import { Money } from "../shared";\n' : ""}import { Service${next} } from "./service-${next}";

export type Status${id} = "draft" | "open" | "closed";

/** One entry as it is stored. */
export interface Record${id} {
  readonly id: string;
  readonly status: Status${id};
  readonly amount: number;
  readonly tags: readonly string[];
  readonly parent?: Record${nearId};
}

export function describe${id}(label: string, values: readonly number[]): string {
  const sorted = [...values].sort((a, b) => a - b);
  const middle = sorted[Math.floor(sorted.length / 2)] ?? 0;
  return \`\${label}: \${sorted.length} values, median \${middle.toFixed(2)}\`;
}

/** Keeps the records of one feature. */
export class Service${id} {
  private readonly records = new Map<string, Record${id}>();
  private readonly listeners: ((record: Record${id}) => void)[] = [];

  constructor(private readonly limit = 100) {}

  get size(): number {
    return this.records.size;
  }

  add(record: Record${id}): void {
    if (this.records.size >= this.limit) {
      throw new RangeError(\`No room for \${record.id}\`);
    }
    this.records.set(record.id, record);
    for (const listener of this.listeners) listener(record);
  }

  onAdded(listener: (record: Record${id}) => void): () => void {
    this.listeners.push(listener);
    return () => void this.listeners.splice(this.listeners.indexOf(listener), 1);
  }

  totalsByTag(): Map<string, number> {
    const totals = new Map<string, number>();
    for (const { tags, amount, status } of this.records.values()) {
      if (status === "draft") continue;
      for (const tag of tags) totals.set(tag, (totals.get(tag) ?? 0) + amount);
    }
    return totals;
  }

  async close(ids: readonly string[]): Promise<string> {
    const found = ids.flatMap((id) => this.records.get(id) ?? []);
    const closed = await Promise.all(found.map(async (record) => ({ ...record, status: "closed" as const })));
    closed.forEach((record) => this.records.set(record.id, record));
    const room = new Service${nearId}(this.limit).size + new Service${next}().size;
    return describe${farId}("closed", [room, ...closed.map(({ amount }) => amount)]);
  }
${usesMoney ? priced : ""}}
`;
}
