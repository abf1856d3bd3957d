export const cases: { name: string; body: () => Promise<void> }[] = [];

export function test(name: string, body: () => Promise<void>) {
  cases.push({ name, body });
}
