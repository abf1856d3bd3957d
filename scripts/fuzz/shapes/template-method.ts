import type { Scope } from "../pool/scope";
import { callsOf, joinUsers, observingSite } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const names = ["Retail", "Trade", "Export"].slice(0, draw.integer(2, 3));
  const form = draw.text(0.3, { "async method": "async" }) || draw.text(0.1, { generator: "*" });
  const isAsync = form === "async";
  const hasFields = !draw.has("methods without this", 0.25);
  const returns = { async: "Promise<number>", "*": "Generator<number, number>" }[form] ?? "number";
  const common = top.body(["amount"], {
    writable: hasFields ? ["this.stock", "sum"] : ["sum"],
    isAsync,
    exits: ["return 0;"],
  });
  const yields = (scope: Scope): string =>
    form === "*" && draw.chance(0.6) ? `yield ${scope.value()};` : "";
  const shared = (): string => `${common.statements(1, 2)}\n${yields(common)}`;
  const differing = (result: string): string[] => {
    const steps = names.map((_, index) => {
      const scope = common.inner([], { isAsync: isAsync && draw.chance(0.5) });
      return `${scope.statements(0, 2)}\n${yields(scope)}\nconst ${result} = ${scope.value()} + ${index + 1};`;
    });
    common.readable.push(result);
    return steps;
  };
  const opening = shared();
  const first = differing("markup");
  const middle = shared();
  const second = draw.chance(0.5) ? differing("discount") : [];
  const closing = `${second.length > 0 ? shared() : ""}\nreturn ${common.readable.join(" + ")};`;
  const wrap = draw.text(
    0.25,
    {
      "steps in a try": `try { STEPS } finally { console.log("closed"); }`,
      "steps in a branch": "if (amount > -2) { STEPS } return -1;",
    },
    "STEPS",
  );
  const hasBase = draw.has("base class", 0.2);
  const guard = draw.text(0.1, {
    "inferred type guard": `const cell = amount > 3 ? amount : "none"; if (this.accepts(cell)) sum += cell.length;`,
  });
  const classes = names.map((name, index) => {
    const local = top.parameter("");
    const steps = `let sum = amount * 2; ${local && `let ${local} = ${index + 20};`}
      ${guard} ${opening}\n${local && `${local} += amount;`} ${first[index]}\n${middle}\n${second[index] ?? ""}\n${local && `console.log(${local});`} ${closing}`;
    const code = `export class ${name}Quote ${hasBase ? "extends Quote" : "implements Quote"} {
      ${hasFields ? `${draw.pick(["", "private"])} stock: number = ${top.value()};` : ""}

      ${form} price(amount: number): ${returns} { ${wrap.replace("STEPS", () => steps)} }

      ${guard && `private accepts(cell: string | number) { return typeof cell ${index === 0 ? '=== "string"' : '!== "number"'}; }`}
    }`;
    return [name.toLowerCase(), code] as const;
  });
  const signature = `price(amount: number): ${returns};`;
  const users = joinUsers(
    ...names.map((name) => {
      const call = (count: string): string =>
        form === "*" ? `[...quote.price(${count})].join()` : `quote.price(${count})`;
      const code = `export function use${name}(count: number) { const quote = new ${name}Quote(); return ${callsOf(top, call, isAsync)}; }`;
      return { code, calls: [`use${name}(count)`] };
    }),
    observingSite(top, {
      create: () => `new ${draw.pick(names)}Quote()`,
      isDetachable: !hasFields && !guard,
      observedRate: form === "*" ? 0 : 0.4,
    }),
  );
  return {
    modules: {
      quote: hasBase
        ? `export abstract class Quote { abstract ${signature} }`
        : `export interface Quote { ${signature} }`,
      ...Object.fromEntries(classes),
      users: users.code,
    },
    calls: users.calls,
    steps: [`template-method #RetailQuote.price`],
    needsTypes: !hasBase,
  };
};
