import type { Scope } from "./scope";

/** An object as its users see it. */
export interface Subject {
  /** An expression that gives one. */
  readonly create: (scope: Scope) => string;
  /** The class that users may name, if they know it. */
  readonly className?: string;
  /** The declared type of a variable that holds one. */
  readonly type?: string;
  /** Default: `price`. */
  readonly method?: string;
  /** Default: one number. */
  readonly methodArguments?: (scope: Scope) => string;
  /** The method works without its object. */
  readonly isDetachable?: boolean;
  /** More ways to look at `item`, as statements. */
  readonly observers?: Readonly<Record<string, string>>;
  /** How often a site looks at more than the method's result. Default: 0.3. */
  readonly observedRate?: number;
}

export function callOn(object: string, subject: Subject, scope: Scope): string {
  return `${object}.${subject.method ?? "price"}(${subject.methodArguments?.(scope) ?? scope.value()})`;
}

/** Statements that notice what the variable `item` holds. */
export function observe(subject: Subject, scope: Scope): string {
  const { className, method = "price", observedRate = 0.3 } = subject;
  const values = (): string => subject.methodArguments?.(scope) ?? scope.operand();
  const print = (expression: string): string => `await show(${scope.label()}, () => ${expression});`;
  const printCall = (object: string): string => print(`${object}.${method}(${values()})`);
  const given = Object.entries(subject.observers ?? {}).map(([name, text]) => [name, () => text] as const);
  if (subject.isDetachable && scope.draw.has("unbound method", observedRate / 2)) {
    return `const { ${method}: detached } = item; ${print(`detached(${values()})`)}`;
  }
  return scope.draw.mix(
    observedRate,
    {
      JSON: () => print(scope.draw.pick(["JSON.stringify(item)", "JSON.stringify({ items: [item] })"])),
      keys: () => print(scope.draw.pick(["Object.keys(item).join()", "Object.keys({ ...item }).join()"])),
      structuredClone: () => print("JSON.stringify(structuredClone(item))"),
      clone: () => printCall("clone(item)"),
      Proxy: () => printCall("watched(item)"),
      frozen: () => `Object.freeze(item);`,
      "member test": () => {
        const name = scope.draw.pick(["properties", "inner", "state", "create", "emitter"]);
        return print(scope.draw.pick([`"${name}" in item`, `hasMember(item, "${name}")`]));
      },
      "stubbed method": () => `const original = item.${method}.bind(item);
        item.${method} = (...given) => { console.log("spy"); return original(...given); };`,
      identity: () => print(`Object.is(item, ${subject.create(scope)})`),
      "name of class": () => print("item.constructor.name"),
      ...(className && {
        instanceof: () => print(`(item as unknown) instanceof ${className}`),
        "class as value": () => print(`isInstance(item, ${className})`),
      }),
      ...Object.fromEntries(given),
    },
    () => "",
  );
}
