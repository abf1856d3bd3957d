import { subclass } from "../pool/classes";
import { joinUsers, sites } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const amount = top.parameter("amount");
  const scope = top.body([amount], { writable: ["this.total"], exits: ["return 0;"] });
  const notify = (): string =>
    draw.mix(
      0.5,
      {
        "guarded callback": () => `if (this.onChanged) this.onChanged(${scope.value()});`,
        "callback behind &&": () => `this.onChanged && this.onChanged(${scope.value()});`,
        "callback in a branch": () =>
          `if (${scope.condition()}) this.onChanged?.(${scope.value()}); else console.log("quiet");`,
        "callback in a callback": () =>
          `[1, 2].forEach((step) => this.onChanged?.(${scope.callback(["step"]).value()}));`,
      },
      () => `this.onChanged?.(${scope.value()});`,
    );
  const basket = `export class Basket {
    onChanged?: (total: number) => void;
    total: number = ${top.value()};

    constructor(size: number) { this.total += size; }

    price(${amount}: number): number {
      ${draw.times(1, 2, () => `${scope.statements(0, 2)}\n${notify()}`).join("\n")}
      return this.total;
    }
  }`;
  const listener = top.inner(["total"], { writable: ["basket.total"] });
  const listen = `export function listen(count: number): number {
    const basket = new Basket(count);
    basket.onChanged = (total) => {
      console.log("changed", total);
      ${listener.statements(0, 1)}
      ${draw.text(0.3, { "listener leaves": "basket.onChanged = undefined;", "listener throws": 'if (total > 9) throw new Error("full");' })}
    };
    return basket.price(count) + basket.price(1);
  }`;
  const users = joinUsers(
    subclass(top, "Basket", (site) => site.value()),
    sites(
      top,
      { className: "Basket", create: (site) => `new Basket(${site.value()})`, observedRate: 0.6 },
      1,
    ),
    { code: listen, calls: ["listen(count)"] },
  );
  return {
    modules: { basket, users: users.code },
    calls: users.calls,
    steps: [`publisher #Basket ${draw.option(0.2, "--delivery async")}`],
    needsTypes: true,
  };
};
