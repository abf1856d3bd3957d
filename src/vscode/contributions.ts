// Names that the manifest and the extension share. `npm run generate` reads this file, so it imports nothing.

export const scriptLanguages = ["typescript", "typescriptreact", "javascript", "javascriptreact"] as const;

export const fixedCommands = {
  refactorToPattern: "patternsmith.refactorToPattern",
  customizeTemplate: "patternsmith.customizeTemplate",
  applyPreview: "patternsmith.applyPreview",
  discardPreview: "patternsmith.discardPreview",
  showSkippedSites: "patternsmith.showSkippedSites",
  scanWorkspace: "patternsmith.scanWorkspace",
  insertPattern: "patternsmith.insertPattern",
  /** Behind a hint's quick fixes; not in the palette. */
  settleHint: "patternsmith.settleHint",
} as const;

/** Context keys: a preview awaits its answer, and its tab is the one in front. */
export const previewContexts = {
  open: "patternsmith.previewOpen",
  active: "patternsmith.previewActive",
} as const;

export const panelViewType = "patternsmith.panel";

/** One refactoring in catalog.json, which `npm run generate` writes. */
export interface CatalogEntry {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly command: string;
  readonly actionKind: string;
}

export const snippetFiles = {
  typescript: "snippets/patterns.json",
  javascript: "snippets/patterns-js.json",
} as const;

/** Context key: the snippet that was inserted last is one of these. */
export const inPatternContext = "patternsmith.inPattern";

export interface Snippet {
  readonly prefix: string;
  readonly description: string;
  readonly body: readonly string[];
}
