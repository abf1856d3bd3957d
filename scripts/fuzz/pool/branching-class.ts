import { branchingBody, type Keys, signature } from "./branches";
import { observingSite, type Users } from "./sites";
import type { Scope } from "./scope";

interface Settings {
  readonly keys: Keys;
  /** The key is a field that branches set, or else each method's first parameter. */
  readonly isKeyStored: boolean;
  /** Nothing sets the field after construction. */
  readonly isKeyFixed?: boolean;
  readonly methods: readonly string[];
}

/** The class `Account`, whose methods branch on one key, and users that drive it through every value. */
export function branchingClass(
  top: Scope,
  { keys, isKeyStored, isKeyFixed, methods }: Settings,
): { account: string; users: Users } {
  const { draw } = top;
  const { cases, values } = keys;
  const access = draw.pick(["", "", "private"]);
  const balance = draw.has("#private field", 0.08) ? "#balance" : "balance";
  const usesThis = isKeyStored || !draw.has("methods without this", 0.2);
  const extra = (scope: Scope): string =>
    draw.mix(
      usesThis ? 0.45 : 0,
      {
        ...(isKeyStored && !isKeyFixed && { transition: () => `this.kind = ${draw.pick(values)};` }),
        "private helper": () => `this.${balance} += this.scaled(${scope.value()});`,
        reload: () => `this.reload(); console.log(this.ceiling);`,
        "this escapes": () => "console.log(Object.keys(this).length);",
        "callback field": () => `this.onChange?.(${scope.value()});`,
      },
      () => "",
    );
  const members = methods.map((name) => {
    const amount = top.parameter("amount");
    const isAsync = draw.has("async method", 0.2);
    const scope = top.body(usesThis ? ["this.ceiling"] : [], {
      writable: usesThis ? [amount, `this.${balance}`] : [amount],
      isAsync,
    });
    const { modifier, returns } = signature(scope);
    const ahead = draw.text(isKeyStored ? 0.08 : 0, {
      "key changes ahead of the test": `if (${amount} > 5) this.reload();`,
    });
    const tested = draw.chance(0.3) ? cases.slice(0, 2) : cases;
    const body = branchingBody(scope, {
      key: isKeyStored ? "this.kind" : "kind",
      cases: tested,
      extra,
      isAlone: methods.length === 1,
    });
    return {
      name,
      isAsync,
      code: `${modifier} ${name}(${isKeyStored ? "" : "kind: Kind,"} ${amount}: number)${returns} { ${ahead}\n${body} }`,
    };
  });
  const code = members.map(({ code }) => code).join("\n\n");
  const ifUsed = (name: string, member: string): string => (code.includes(`this.${name}`) ? member : "");
  const isExtended = code.includes("this.scaled") && draw.has("subclass", 0.25);
  const hasLabel = isKeyStored && draw.has("branching getter", 0.3);
  const label = (): string =>
    `get label(): number { ${branchingBody(top.inner(["this.ceiling"]), { key: "this.kind", cases })} }`;
  const account = `${keys.declaration}

  export class Account {
    ${balance === "balance" ? access : ""} ${balance}: number = ${top.value()};
    ${access} readonly ceiling: number = 10;
    ${ifUsed("onChange", 'onChange?: (amount: number) => void = function (this: unknown, amount) { console.log("changed", amount, this instanceof Account); };')}
    ${isKeyStored ? "constructor(public kind: Kind) {}" : ""}

    ${code}

    ${hasLabel ? label() : ""}

    summary(): string { return [${hasLabel ? "this.label," : ""} this.${balance}, this.ceiling, ${isKeyStored ? "this.kind" : ""}].join(); }

    ${ifUsed("scaled", `${isExtended ? "protected" : "private"} scaled(size: number): number { return size * ${top.inner(["this.ceiling"]).value()}; }`)}

    ${ifUsed("reload", `reload(): void { Object.assign(this, { ceiling: this.ceiling + 5, ${isKeyStored && !isKeyFixed ? `kind: ${values[1]}` : ""} }); }`)}
  }`;

  const call = (name: string, kind: string, amount: string): string =>
    `account.${name}(${isKeyStored ? "" : `${kind},`} ${amount})`;
  const uses = members.map(({ name, isAsync }) => {
    const second = draw.pick(members.filter((member) => member.isAsync === isAsync)).name;
    const alone = call(name, "kind", "count");
    const both = isAsync && draw.has("two callers", 0.7);
    return `await show("${name}", () => ${both ? `both(${alone}, ${call(second, draw.pick(values), "1")})` : alone});`;
  });
  const observing = observingSite(top, {
    className: "Account",
    create: () => `new Account(${isKeyStored ? draw.pick(values) : ""})`,
    method: methods[0],
    isDetachable: !usesThis,
    methodArguments: (scope) => `${isKeyStored ? "" : `${draw.pick(values)},`} ${scope.operand()}`,
  });
  const special =
    "class SpecialAccount extends Account { protected override scaled(size: number): number { return size + 1000; } }";
  const drive = `${isExtended ? special : ""}

  export async function drive(kind: Kind, count: number): Promise<string> {
    const account = new ${isExtended ? "SpecialAccount" : "Account"}(${isKeyStored ? "kind" : ""});
    ${uses.join("\n")}
    return account.summary();
  }`;
  return {
    account,
    users: {
      code: `${drive}\n\n${observing.code}`,
      calls: [...values.map((kind) => `drive(${kind}, count)`), ...observing.calls],
    },
  };
}
