import { callOn, observe, type Subject } from "./observers";
import type { Scope } from "./scope";

export interface Users {
  readonly code: string;
  readonly calls: string[];
}

export function joinUsers(...all: Users[]): Users {
  return { code: all.map(({ code }) => code).join("\n\n"), calls: all.flatMap(({ calls }) => calls) };
}

/** How main calls a function of one number. An async one may have two callers at once. */
export function callsOf(top: Scope, call: (count: string) => string, isAsync: boolean): string[] {
  return [
    isAsync && top.draw.has("two callers", 0.6) ? `both(${call("count")}, ${call("1")})` : call("count"),
  ];
}

/** Code that creates and uses the subject: one plain site, some in other positions, and some that observe it. */
export function sites(top: Scope, subject: Subject, mostUnusual = 2): Users {
  const plain = site(top, subject, 0);
  return joinUsers(
    plain,
    ...top.draw.times(1, mostUnusual, () => site(top, subject, 0.6)),
    observingSite(top, subject),
  );
}

export function observingSite(top: Scope, subject: Subject): Users {
  const name = top.uniqueName("inspect");
  const scope = top.inner(["count"]);
  const observations = top.draw.times(2, 2, () => observe(subject, scope)).filter(Boolean);
  if (observations.length === 0) return { code: "", calls: [] };
  const code = `export async function ${name}(count: number): Promise<unknown> {
    const item${subject.type ? `: ${subject.type}` : ""} = ${subject.create(scope)};
    ${observations.map((text) => (observations.length > 1 && text.includes("const ") ? `{ ${text} }` : text)).join("\n")}
    return ${callOn("item", subject, scope)};
  }`;
  return { code, calls: [`${name}(count)`] };
}

function site(top: Scope, subject: Subject, unusualRate: number): Users {
  const { draw } = top;
  const { create } = subject;
  const name = top.uniqueName("use");
  const count = top.parameter("count");
  const isAsync = draw.has("async caller", unusualRate / 4);
  const scope = top.body([], { writable: [count], isAsync, exits: ["return 0;"] });
  const typed = subject.type && draw.chance(0.5) ? `: ${subject.type}` : "";
  const use = (object: string, where = scope): string => callOn(object, subject, where);
  const inFunction = (body: () => string, ahead = "", parameter = ""): Users => ({
    code: `${ahead}\n\nexport ${isAsync ? "async" : ""} function ${name}(${count}: number, ${parameter}) {
      ${scope.statements(0, 1)}\n${body()}
    }`,
    calls: callsOf(top, (value) => `${name}(${value})`, isAsync),
  });
  return draw.mix(
    unusualRate,
    {
      "chained site": () => inFunction(() => `return ${scope.value()} + ${use(create(scope))};`),
      "site as statement": () =>
        inFunction(() => `console.log(${count});\n${use(create(scope))};\nreturn ${count};`),
      "site in a branch": () =>
        inFunction(() => `return ${scope.condition()} ? ${use(create(scope))} : ${scope.value()};`),
      "site in a callback": () =>
        inFunction(
          () =>
            `return [1, 2].map((step) => ${create(scope.callback(["step"]))}).map((item) => ${use("item", scope.callback())}).join();`,
        ),
      "two live sites": () =>
        inFunction(
          () =>
            `const [first, second] = [${create(scope)}, ${create(scope)}]; return [${use("first")}, ${use("second")}, ${use("first")}].join();`,
        ),
      "site in a default value": () =>
        inFunction(() => `return ${use("item")};`, "", `item${typed} = ${create(top.inner([count]))}`),
      "site at load": () =>
        inFunction(() => `return ${use(`${name}Item`)};`, `const ${name}Item${typed} = ${create(top)};`),
      "site in a field": () => {
        const holder = top.uniqueName("Holder");
        const isStatic = draw.chance(0.3);
        const fields = `size: number = ${top.value()}; ${isStatic ? "static" : ""} item${typed} = ${create(isStatic ? top : top.inner(["this.size"]))};`;
        return inFunction(
          () => `return ${use(isStatic ? `${holder}.item` : `new ${holder}().item`)};`,
          `class ${holder} { ${fields} }`,
        );
      },
    },
    () =>
      inFunction(
        () => `const item${typed} = ${create(scope)}; ${scope.statements(0, 1)}\nreturn ${use("item")};`,
      ),
  );
}
