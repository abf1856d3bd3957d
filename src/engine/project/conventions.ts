// What is known about frameworks and tools. The next one is an entry here.

export interface Framework {
  /** It is in use in a package that depends on one of these. */
  readonly packages: RegExp;
  /** Paths, from the package's folder, at which every file is served or run. */
  readonly routes?: RegExp;
  /** Paths of the modules in which every export has a meaning to it. */
  readonly fixedExports?: RegExp;
  /** Whether it puts the objects that it is given behind a `Proxy`, at any depth and in more ways than can be followed. */
  readonly makesProxies?: boolean;
}

export const frameworks: readonly Framework[] = [
  {
    packages: /^next$/,
    routes: /^(src\/)?pages\//,
    fixedExports:
      /^(src\/)?(app\/(.*\/)?(page|layout|route|template|default|loading|error|not-found)|middleware|proxy)\.\w+$/,
  },
  {
    packages: /^nuxt$/,
    routes:
      /^((app|src)\/)?(pages|layouts|middleware|plugins|modules|server\/(api|routes|middleware|plugins|tasks))\//,
  },
  { packages: /^nitro(pack)?$/, routes: /^(server\/)?(api|routes|middleware|plugins|tasks)\// },
  { packages: /^(vue|nuxt|pinia|@vue\/reactivity|valtio|alpinejs)$/, makesProxies: true },
  { packages: /^astro$/, routes: /^src\/pages\// },
  { packages: /^gatsby$/, routes: /^src\/(pages|api)\// },
  { packages: /^@sveltejs\/kit$/, routes: /^src\/params\//, fixedExports: /\/\+[^/]+$|\.remote\.[jt]s$/ },
  { packages: /^@remix-run\/|^@react-router\/(dev|fs-routes)$/, routes: /^app\/routes\// },
  { packages: /^expo-router$/, routes: /^(src\/)?app\// },
  { packages: /^@solidjs\/start$|^@tanstack\/\w+-(router|start)$/, routes: /^src\/routes\// },
  { packages: /^(@vercel\/node|vercel)$/, routes: /^api\// },
  { packages: /^@netlify\/(edge-)?functions$/, routes: /^netlify\/(edge-)?functions\/[^/]+$/ },
  { packages: /^@fastify\/autoload$/, routes: /^(src\/)?(routes|plugins)\// },
  { packages: /^(@storybook\/|storybook$)/, fixedExports: /\.stories\.\w+$/ },
];

/** A directive under which a module may export only async functions. */
export const serverDirective = "use server";

/** Directives that say how all the code of a file runs. */
export const carriedDirectives = /^use (strict|client)$/;

/** Comments that say how all the code of a file is compiled or checked. */
export const compilerComments = /^\/\/\s*@ts-(no)?check\b/;
export const jsxComments = /@jsx(ImportSource|Frag|Runtime)?\s+\S/;
export const lintComments =
  /^\/\*\s*((eslint|oxlint)-disable|eslint(-env)?|globals?|tslint:disable|istanbul ignore file)(?![\w-])|^\/\/\s*(biome-ignore-all|deno-lint-ignore-file)\b/;

/** Names that only Svelte's compiler gives a meaning, and only in components and `.svelte.ts` files. */
export const runes = /^\$(state|derived|effect|props|bindable|inspect|host)$/;

export const generatedPaths = /\/(__generated__|src\/generated)\/|\.(gen|generated)\.[^/]+$/;
export const generatedHeaders =
  /@generated\b|\bdo not (edit|modify)\b|\b(auto-?|automatically )generated\b|\b(code|file( is| was| has been)?) generated (by|from|with)\b|^\W*generated (by|from|with|using)\b/im;

/** Folders with a dot that hold caches, copies and tools' output. Any other may hold source. */
export const toolFolders =
  /^\.(git|hg|svn|jj|.*cache|next|nuxt|output|svelte-kit|astro|angular|nx|turbo|vercel|netlify|wrangler|serverless|sst|expo|docusaurus|react-router|vinxi|nitro|vite|yarn|pnpm(-store)?|npm|venv|tox|terraform|gradle|idea|history|vscode-test.*|te?mp|build|dist|out|trash|.*worktrees?|stryker-tmp|patternsmith)$/i;

/** Files that cannot hold or load JavaScript. Any other kind that imports something may. */
export const inertFiles =
  /\.(md|txt|rst|json[c5l]?|ya?ml|toml|xml|csv|tsv|lock|log|map|snap|patch|diff|s?[ac]ss|less|svg|png|jpe?g|gif|webp|avif|ico|pdf|woff2?|[ot]tf|mp[34]|webm|zip|t?gz|wasm|node|vsix|tsbuildinfo|sql|py|go|rs|java|kt|cs|swift|dart|c|cpp|h|hbs)$/i;

/** Calls that replace a module for the tests of a file, with its specifier. */
export const moduleMocks =
  /\b(?:(?:jest|vi|vitest|rs)\s*\.\s*(?:mock|doMock|setMock|unstable_mockModule)|mock\s*\.\s*module)\s*(?:<[^(]*>)?\(\s*(?:import\(\s*)?["'`]([^"'`]+)["'`]/g;

/** Calls that replace one member of an object or one export, with the holder and the name. */
export const spies =
  /\b(?:spyOn|stub|spy|mock\.method)\(\s*(?:[\w$]+\.)*([\w$]+)(?:\s+as\s+\w+)?\s*,\s*["'`]([\w$]+)["'`]/g;

/** A script of a package that has Node run TypeScript as it is, by taking out its types. */
export const typeStrippingScripts =
  /(?<![\w-])node\s(?![^&|;]*(--import|--loader|--require|-r\s|transform-types))[^&|;]*\.[cm]?ts\b|--experimental-strip-types/;

/** A base class that takes over features of a framework from decorated classes needs a decorator of its own. */
export const baseClassDecorators: readonly {
  module: string;
  onSubclass: RegExp;
  features: RegExp;
  name: string;
}[] = [
  {
    module: "@angular/core",
    onSubclass: /^(Component|Directive)$/,
    features: /\bng(On|After|Do)[A-Z]\w+\(|@[A-Z]\w+\(|=\s*(input|output|model|(view|content)Child(ren)?)\b/,
    name: "Directive",
  },
  {
    module: "@angular/core",
    onSubclass: /^(Injectable|Pipe)$/,
    features: /\bngOnDestroy\(/,
    name: "Injectable",
  },
];
