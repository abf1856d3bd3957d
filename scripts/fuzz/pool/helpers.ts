// Declarations that programs draw on, parted by blank lines. A program gets only those that it names.

/** These go to helpers.ts. */
export const sharedHelpers = `
export async function show(label: string, action: () => unknown): Promise<void> {
  try {
    const result = action();
    console.log(label, result instanceof Promise ? await result.catch((error) => "rejects " + nameOf(error)) : result);
  } catch (error) {
    console.log(label, "throws", nameOf(error));
  }
}

export function nameOf(error: unknown): string {
  const { name, message } = error as Error;
  return name === "Error" ? message : name;
}

export async function both(...calls: Promise<unknown>[]): Promise<unknown[]> {
  return Promise.all(calls.map((call) => call.catch(nameOf)));
}

export function note(label: string, value: number): number {
  console.log(label, value);
  return value;
}

export class IdSource {
  last = 0;
  get next(): number { return ++this.last; }
}

export const ids = new IdSource();

export interface Secrets { pin: number; isLocked: boolean }

export const secrets: Secrets = {
  isLocked: false,
  get pin(): number {
    if (this.isLocked) throw new Error("locked");
    return 7;
  },
};

export class Reader {
  protected position = 1;
  read(): number { return this.peek(); }
  peek(): number { return this.position; }
}

export class StreamReader extends Reader {
  override read(): number { return this.position++; }
}

export const reader: Reader = new StreamReader();

export const inbox: Iterable<number> = {
  *[Symbol.iterator]() {
    console.log("inbox read");
    yield 3;
    yield 4;
  },
};

export const gauge: object = {
  toString(): string {
    console.log("gauge read");
    return "12";
  },
};

export function checked(value: number): number {
  if (value < 0) throw new Error("negative");
  return value;
}

export const settings = { rate: 1 };

export function configure(rate: number): number {
  settings.rate = rate;
  return rate;
}

export let level = 1;

export function raise(): number { return ++level; }

export const routes = new Map<number, string>();

export function register(): number {
  routes.set(routes.size, "route");
  return 1;
}

export const limit = 40;

export function computed(compute: () => number): { value: number } {
  return { value: compute() };
}

export function later(value: number, delay: number): Promise<number> {
  return new Promise((resolve) => setTimeout(() => resolve(value), delay));
}

export function lock(name: string): Disposable {
  console.log("lock", name);
  return { [Symbol.dispose]: () => console.log("unlock", name) };
}

export function clone<T extends object>(original: T): T {
  return Object.assign(Object.create(Object.getPrototypeOf(original)), original);
}

export function watched<T extends object>(target: T): T {
  return new Proxy(target, {
    set(object, name, value, receiver) {
      console.log("set", name);
      return Reflect.set(object, name, value, receiver);
    },
  });
}

export function isInstance(value: unknown, type: Function): boolean {
  return value instanceof type;
}

export function hasMember(value: object, name: string): boolean {
  return name in value;
}
`;

/** Each file that names one of these gets its own, with a value that tells it from the others. */
export function fileHelpers(value: number): string {
  return `
const fee = ${value};

const fullRate = settings.rate * ${value};

let tally = ${value};

function rounded(value: number): number { return Math.round(value / ${value}); }
`;
}
