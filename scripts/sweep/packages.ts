import type { SweptFormatter } from "./formatters";

/** An npm package that ships its TypeScript sources in `src`. */
export interface SweptPackage {
  /** What `--package` and the reports call it. */
  readonly id: string;
  readonly spec: string;
  /** All that is installed beside the sources: nothing is taken from the package's own manifest. */
  readonly dependencies: readonly string[];
  /** Paths under `src` that are left out. */
  readonly omit?: RegExp;
  /** On top of `sharedCompilerOptions`. `outDir` is as deep as the sources' own `require`s expect. */
  readonly compilerOptions: { readonly outDir: string } & Readonly<Record<string, unknown>>;
  /** Packages that it imports and that are not installed. A new file may import them too. */
  readonly missing?: RegExp;
  /** Compiled files under `outDir`, loaded in this order. */
  readonly entryPoints: readonly string[];
  /** Set for a copy whose sources this formatter keeps. */
  readonly formatter?: SweptFormatter;
  /** Set for a copy that has a lint config, and passes it. */
  readonly isLinted?: boolean;
}

export const sharedCompilerOptions = {
  target: "es2022",
  rootDir: "src",
  strict: true,
  // So that an import which a refactoring leaves unused is an error.
  noUnusedLocals: true,
  useDefineForClassFields: false,
  skipLibCheck: true,
};

const nodeTypes = "@types/node@20.19.43";

export const zod: SweptPackage = {
  id: "zod",
  spec: "zod@4.6.7",
  dependencies: [nodeTypes, "@standard-schema/spec@1.0.0"],
  omit: /(^|\/)benchmarks$|(?<!^v3)\/tests$/,
  compilerOptions: {
    outDir: "lib",
    module: "nodenext",
    lib: ["es2022", "dom"],
    types: ["node"],
    customConditions: ["@zod/source"],
  },
  entryPoints: ["v3/index.js", "index.js", "mini/index.js"],
};

export const mongodb: SweptPackage = {
  id: "mongodb",
  spec: "mongodb@6.22.0",
  dependencies: [
    nodeTypes,
    "bson@6.10.4",
    "@mongodb-js/saslprep@1.6.6",
    "mongodb-connection-string-url@3.0.2",
    "mongodb-client-encryption@6.5.0",
    "gcp-metadata@5.3.0",
  ],
  compilerOptions: {
    outDir: "lib",
    module: "node16",
    lib: ["es2022", "esnext.disposable"],
    types: ["node"],
    noImplicitOverride: true,
    noImplicitReturns: true,
    useUnknownInCatchVariables: false,
  },
  entryPoints: ["index.js"],
};

/** Without its dependencies, so it is full of errors and cannot be loaded. */
export const legendGraph: SweptPackage = {
  id: "legend-graph",
  spec: "@finos/legend-graph@32.6.26",
  missing: /^(@finos\/legend-(shared|storage)|mobx|serializr)$/,
  dependencies: [],
  compilerOptions: {
    outDir: "lib",
    module: "nodenext",
    lib: ["es2023", "dom"],
    types: [],
    noImplicitOverride: true,
    verbatimModuleSyntax: true,
  },
  entryPoints: [],
};

export const packages: readonly SweptPackage[] = [
  {
    id: "rxjs",
    spec: "rxjs@7.8.2",
    dependencies: [],
    omit: /^(tsconfig\..*json|Rx\.global\.js)$/,
    compilerOptions: {
      outDir: "lib",
      module: "commonjs",
      moduleResolution: "bundler",
      lib: ["esnext", "dom"],
      types: [],
    },
    entryPoints: [".", "operators", "ajax", "fetch", "testing", "webSocket"].map((dir) => `${dir}/index.js`),
  },
  mongodb,
  zod,
  {
    id: "grpc-js",
    spec: "@grpc/grpc-js@1.14.7",
    dependencies: [nodeTypes, "@grpc/proto-loader@0.8.1", "@js-sdsl/ordered-map@4.4.2"],
    compilerOptions: { outDir: "build/src", module: "node16", lib: ["es2022"], types: ["node"] },
    entryPoints: ["index.js"],
  },
  legendGraph,
];
