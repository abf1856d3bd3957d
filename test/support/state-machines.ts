// Generates classes that branch on a status field, in the many ways in which people write them.
import fc from "fast-check";

interface Domain {
  readonly declaration: string;
  readonly type: string;
  readonly values: readonly string[];
  /** Values that only outside data can bring. */
  readonly strays: readonly string[];
}

const domains: readonly Domain[] = [
  {
    declaration: 'export type Status = "a" | "b" | "c" | "d";',
    type: "Status",
    values: ['"a"', '"b"', '"c"', '"d"'],
    strays: ['"constructor"'],
  },
  {
    declaration: "export enum Status { A, B, C }",
    type: "Status",
    values: ["Status.A", "Status.B", "Status.C"],
    strays: ["7", '"1"'],
  },
  { declaration: "export type Status = boolean;", type: "boolean", values: ["true", "false"], strays: [] },
  {
    declaration: 'export type Status = "on" | "off" | undefined;',
    type: "Status",
    values: ['"on"', '"off"', "undefined"],
    strays: ["null"],
  },
];

export interface Machine {
  readonly source: string;
  readonly main: string;
}

const events = ["first", "second", "third", "fourth"];

function method(
  domain: Domain,
  field: string,
  name: string,
  isAsync: boolean,
  returnsValue: boolean,
): fc.Arbitrary<string> {
  const status = `this.${field}`;
  const value = fc.constantFrom(...domain.values);
  const mark = fc.nat(99);
  const comparison = fc
    .tuple(fc.constantFrom("===", "!=="), value)
    .map(([operator, own]) => `${status} ${operator} ${own}`);
  const test = fc.oneof(
    { arbitrary: comparison, weight: 3 },
    fc
      .tuple(comparison, fc.constantFrom("||", "&&"), fc.oneof(comparison, fc.constant("amount > 1")))
      .map((parts) => parts.join(" ")),
    comparison.map((own) => `this.#bump() && !(${own})`),
    fc.constant(domain.type === "boolean" ? `!${status}` : "amount > 2"),
  );
  const simple = fc.oneof(
    { arbitrary: mark.map((own) => `this.log.push("${name} ${own}");`), weight: 2 },
    { arbitrary: value.map((own) => `${status} = ${own};`), weight: 2 },
    mark.map((own) => `total += ${own};`),
    fc.constantFrom(
      `this.log.push(\`is \${${status}}\`);`,
      "this.count += amount;",
      "this.listener?.();",
      "this.restart();",
    ),
    fc.constant(isAsync ? "await null;" : "amount++;"),
  );
  const exit = fc.oneof(
    mark.map((own) => (returnsValue ? `return total + ${own};` : "return;")),
    fc.constant(`throw new Error(\`${name} in \${${status}}\`);`),
  );
  const block = (depth: number, ends: fc.Arbitrary<string> = exit): fc.Arbitrary<string> =>
    fc
      .tuple(
        fc.array(depth > 0 ? fc.oneof({ arbitrary: simple, weight: 2 }, branch(depth - 1)) : simple, {
          maxLength: 2,
        }),
        fc.oneof(fc.constant(""), ends),
      )
      .map(([statements, end]) => [...statements, end].join("\n"));
  const branch = (depth: number): fc.Arbitrary<string> => {
    const body = block(depth);
    const clause = fc
      .tuple(
        fc.constantFrom("", "", "if (amount > 2) break;\n"),
        block(depth, fc.oneof(exit, fc.constant("break;"), fc.constant("break;"))),
      )
      .map((parts) => parts.join(""));
    const labels = fc.shuffledSubarray([...domain.values.map((own) => `case ${own}:`), "default:"], {
      minLength: 2,
    });
    return fc.oneof(
      fc.tuple(test, exit).map(([own, end]) => `if (${own}) ${end}`),
      fc.tuple(test, body, body).map(([own, yes, no]) => `if (${own}) {\n${yes}\n} else {\n${no}\n}`),
      fc
        .tuple(test, body, test, body)
        .map(([a, first, b, second]) => `if (${a}) {\n${first}\n} else if (${b}) {\n${second}\n}`),
      fc
        .tuple(labels, fc.array(clause, { minLength: 5, maxLength: 5 }))
        .map(
          ([heads, bodies]) =>
            `switch (${status}) {\n${heads.map((head, index) => `${head}\n${bodies[index]}`).join("\n")}\n}`,
        ),
      fc.tuple(test, mark).map(([own, amount]) => `total += ${own} ? ${amount} : 1;`),
      fc
        .tuple(test, simple, simple)
        .map(
          ([own, a, b]) => `for (let round = 0; round < 2; round++) {\nif (${own}) continue;\n${a}\n${b}\n}`,
        ),
      fc
        .tuple(test, body, simple)
        .map(([own, tried, last]) => `try {\nif (${own}) {\n${tried}\n}\n} finally {\n${last}\n}`),
    );
  };
  const around = fc.array(fc.oneof(simple, simple, branch(0)), { maxLength: 2 });
  return fc.tuple(around, branch(1), around).map(([before, middle, after]) => {
    const type = returnsValue ? "number" : "void";
    const head = isAsync
      ? `async ${name}(amount: number): Promise<${type}>`
      : `${name}(amount: number): ${type}`;
    const end = returnsValue ? "return total;" : "this.count += total;";
    return [`${head} {`, "let total = 0;", ...before, middle, ...after, end, "}"].join("\n");
  });
}

/** Each method comes with spares, as the compiler rejects those that test what it has narrowed away. */
export interface Blueprint {
  readonly candidates: readonly (readonly string[])[];
  build(methods: readonly string[]): Machine;
}

export const blueprints: fc.Arbitrary<Blueprint> = fc
  .tuple(fc.constantFrom(...domains), fc.constantFrom("status", "#status"))
  .chain(([domain, field]) => {
    const anyMethod = (name: string): fc.Arbitrary<string> =>
      fc
        .tuple(fc.nat(3), fc.boolean())
        .chain(([kind, returnsValue]) => method(domain, field, name, kind === 0, returnsValue));
    const step = fc.oneof(
      {
        arbitrary: fc
          .tuple(fc.constantFrom(...events), fc.nat(4))
          .map(([name, amount]) => `() => machine.${name}(${amount})`),
        weight: 3,
      },
      fc.constantFrom(...domain.values, ...domain.strays).map((own) => `() => machine.load(${own} as never)`),
    );
    return fc
      .tuple(
        fc.tuple(...events.map((name) => fc.array(anyMethod(name), { minLength: 6, maxLength: 6 }))),
        fc.array(step, { minLength: 80, maxLength: 80 }),
      )
      .map(([candidates, steps]) => ({
        candidates,
        build: (methods: readonly string[]) => ({
          source: sourceOf(domain, field, methods),
          main: mainOf(domain, steps),
        }),
      }));
  });

function sourceOf({ declaration, type, values }: Domain, field: string, methods: readonly string[]): string {
  return `${declaration}
export class Machine {
${field}: ${type} = ${values[0]};
private count = 0;
#bumps = 0;
protected readonly log: string[] = [];
listener?: () => void;
load(status: ${type}): void { this.${field} = status; }
read(): unknown[] { return [this.${field}, this.count, this.#bump(), this.log.splice(0)]; }
restart(): void { this.${field} = ${values[0]}; }
#bump(): boolean { return ++this.#bumps % 3 > 0; }
${methods.join("\n")}
}
`;
}

function mainOf({ values }: Domain, steps: readonly string[]): string {
  return `import { Machine${values[0]?.startsWith("Status") ? ", Status" : ""} } from "./machine";
const machine = new Machine();
machine.listener = () => machine.load(${values[1]});
async function main() {
  for (const step of [${steps.join(", ")}]) {
    try {
      const outcome: unknown = step();
      console.log(JSON.stringify(machine));
      console.log(await outcome);
    } catch (error) {
      console.log(String(error));
    }
    console.log(JSON.stringify(machine.read()));
  }
}
void main();
`;
}
