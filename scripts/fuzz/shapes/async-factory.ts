import { productClass } from "../pool/classes";
import { callsOf, joinUsers, type Users } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const arity = draw.integer(0, 1);
  const opening = top.body(arity > 0 ? ["delay"] : [], { writable: ["this.width"], isAsync: true });
  // A factory has to settle a microtask after the init. The init ends on a timer, so no caller races with that.
  const members = `async open(${arity > 0 ? "delay: number" : ""}): Promise<void> {
    ${opening.statements(0, 2)}
    this.height += await later(${opening.operand()}, 25);
    ${opening.inner([], { isAsync: false }).statements(0, 1)}
  }`;
  const site = (isPlain: boolean): Users => {
    const name = top.uniqueName("start");
    const count = top.parameter("count");
    const scope = top.body([], { writable: [count], isAsync: true });
    const still = scope.inner([], { isAsync: false });
    const creation = `new Store(${isPlain ? `${count}, 1` : scope.values(2)})`;
    const between = isPlain
      ? ""
      : draw.mix(
          0.8,
          {
            "code between the steps": () =>
              draw.chance(0.7)
                ? still.declare((local) => `const ${local} = ${still.value()};`)
                : still.statements(1, 1),
          },
          () => "",
        );
    const init = `await store.open(${isPlain ? "3".repeat(arity) : still.values(arity)});`;
    const steps = draw.text(
      isPlain ? 0 : 0.3,
      {
        "init in a try": `const store = ${creation}; ${between}\ntry { ${init} } catch { console.log("failed"); }`,
        "init in a branch": `const store = ${creation}; ${between}\nif (${count} > 0) ${init}`,
        "used before the init": `const store = ${creation}; ${between}\nstore.width++; ${init}`,
        "assigned later": `let store: Store; store = ${creation}; ${between}\n${init}`,
      },
      `const store = ${creation}; ${between}\n${init}`,
    );
    const code = `export async function ${name}(${count}: number): Promise<string> {
      ${steps}
      return [store.price(${count}), ${still.readable}].join();
    }`;
    return { code, calls: callsOf(top, (value) => `${name}(${value})`, true) };
  };
  const users = joinUsers(site(true), ...draw.times(1, 3, () => site(false)));
  return {
    modules: { store: productClass(top, "Store", { members }), users: users.code },
    calls: users.calls,
    steps: ["async-factory #Store --init open"],
  };
};
