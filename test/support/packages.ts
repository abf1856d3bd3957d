export const point = "export class Point {\n  constructor(readonly x: number) {}\n}\n";

export const useOf = (specifier: string) =>
  `import { Point } from "${specifier}";\n\nexport const origin = new Point(0);\n`;

export const configWith = (rest: object = {}, options: object = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      module: "preserve",
      target: "es2022",
      lib: ["es2022"],
      types: [],
      ...options,
    },
    ...rest,
  });

/** An npm workspace in which `app` imports a class of `core` by the package's name. It lacks only the link. */
export const twoPackages = {
  "package.json": JSON.stringify({ private: true, workspaces: ["packages/*"] }),
  "packages/core/package.json": JSON.stringify({ name: "@shop/core", private: true, main: "src/point.ts" }),
  "packages/core/tsconfig.json": configWith(),
  "packages/core/src/point.ts": point,
  "packages/core/src/near.ts": useOf("./point"),
  "packages/app/package.json": JSON.stringify({ name: "@shop/app", private: true }),
  "packages/app/tsconfig.json": configWith(),
  "packages/app/src/use.ts": useOf("@shop/core"),
};
