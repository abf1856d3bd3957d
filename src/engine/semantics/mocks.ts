// What the project's tests replace, read from their text.
import { moduleMocks, spies } from "../project/conventions";
import type { Project } from "../project/project";

export interface Mock {
  readonly test: string;
  readonly line: number;
  /** The module that is replaced. Absent for a spy. */
  readonly module?: string;
  /** For a spy, `Class.method` and `name`. For a module that partly stays itself, the words of its factory. */
  readonly names?: ReadonlySet<string>;
}

export function mocksOf(project: Project): readonly Mock[] {
  const { sources, store } = project.workspace;
  return project.remember("mocks", () =>
    [...sources].flatMap((test): Mock[] => {
      const text = store.read(test) ?? "";
      if (!/mock|spy|stub/i.test(text)) return [];
      const at = (offset: number): { test: string; line: number } => ({
        test,
        line: text.slice(0, offset).split("\n").length,
      });
      const modules = [...text.matchAll(moduleMocks)].flatMap(({ 1: specifier = "", index }) => {
        const module = project.resolver.resolve(specifier, test, undefined)?.resolvedFileName;
        const call = /^[^]*?\n(?=[\w$/]|\s*\n|$)|^[^]*/.exec(text.slice(index))?.[0] ?? "";
        const isPartial =
          /\.\.\.|Object\.assign/.test(call) &&
          /requireActual|importActual|importOriginal|\(\s*[\w$]+\s*\)\s*=>/.test(call);
        return module
          ? { ...at(index), module, names: isPartial ? new Set(call.match(/[\w$]+/g)) : undefined }
          : [];
      });
      const members = [...text.matchAll(spies)].map(({ 1: holder, 2: name = "", index }) => ({
        ...at(index),
        names: new Set([name, `${holder}.${name}`]),
      }));
      return [...modules, ...members];
    }),
  );
}

/** Whether a file's code runs while the mock is in place. What a set-up file mocks holds for all tests. */
export function runsUnder(project: Project, { test, module }: Mock, path: string): boolean {
  const isTest = /[.-](test|spec)\.[^/]+$|\/__tests__\//.test(test);
  const loaded = (): ReadonlySet<string> =>
    project.rememberFor("loaded by", test, () => project.workspace.graph.closureOf([test]));
  return path !== module && (!isTest || loaded().has(path));
}
