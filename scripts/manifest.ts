import { camelCase } from "change-case";
import { defaultLargeInterfaceMethods, ruleIds, rules } from "../src/hints/api";
import { refactorings } from "../src/refactorings";
import {
  fixedCommands,
  inPatternContext,
  panelViewType,
  previewContexts,
  scriptLanguages,
  snippetFiles,
  type CatalogEntry,
} from "../src/vscode/contributions";

const category = "Patternsmith";

/** What the extension host knows of each refactoring without loading the compiler. */
export function catalog(): CatalogEntry[] {
  return refactorings.map(({ id, title, summary, kind }) => ({
    id,
    title,
    summary,
    command: `patternsmith.${camelCase(id)}`,
    actionKind: `refactor.${kind}.patternsmith.${camelCase(id)}`,
  }));
}

const settings = {
  "patternsmith.preview": {
    type: "boolean",
    default: true,
    scope: "resource",
    description:
      "Show the diff and a panel with the options before a refactoring changes anything. When off, the options are asked for in prompts.",
  },
  "patternsmith.idleMinutes": {
    type: "number",
    default: 5,
    exclusiveMinimum: 0,
    description:
      "Give the compiler's memory back after this many minutes without use. The next refactoring then reads the project anew.",
  },
  "patternsmith.largeInterfaceMethods": {
    type: "integer",
    default: defaultLargeInterfaceMethods,
    minimum: 2,
    scope: "resource",
    description: "How many methods make an interface large enough for a hint.",
  },
  ...Object.fromEntries(
    ruleIds.map((rule) => [
      `patternsmith.hints.${rule}`,
      {
        type: "string",
        enum: ["off", "hint", "information", "warning", "error"],
        default: "hint",
        scope: "resource",
        markdownDescription:
          rules[rule].sees +
          (rules[rule].scope === "project" ? " Found by **Patternsmith: Scan Workspace**." : ""),
      },
    ]),
  ),
};

/** `manifest` with its settings, commands, menus and keys made anew. Its walkthrough is written by hand. */
export function withGeneratedContributions(manifest: { readonly contributes?: object }): object {
  const {
    refactorToPattern,
    customizeTemplate,
    applyPreview,
    discardPreview,
    showSkippedSites,
    scanWorkspace,
    insertPattern,
  } = fixedCommands;
  const inScript = `editorLangId =~ /^(${scriptLanguages.join("|")})$/`;
  const inPreview = `${previewContexts.active} && activeEditor == multiDiffEditor`;
  return {
    ...manifest,
    activationEvents: scriptLanguages.map((language) => `onLanguage:${language}`),
    contributes: {
      ...manifest.contributes,
      configuration: { title: category, properties: settings },
      snippets: Object.entries(snippetFiles).flatMap(([language, file]) =>
        [language, `${language}react`].map((id) => ({ language: id, path: `./${file}` })),
      ),
      commands: [
        {
          command: refactorToPattern,
          title: "Refactor to Pattern",
          shortTitle: "Refactor to Pattern...",
          category,
        },
        ...catalog().map(({ command, title }) => ({ command, title, category })),
        { command: scanWorkspace, title: "Scan Workspace", category },
        { command: insertPattern, title: "Insert Pattern", category },
        { command: customizeTemplate, title: "Customize Template", category },
        { command: applyPreview, title: "Apply Refactoring", shortTitle: "Apply", category },
        { command: discardPreview, title: "Discard Refactoring", shortTitle: "Discard", category },
        { command: showSkippedSites, title: "Show Sites Left Unchanged", category },
      ],
      menus: {
        commandPalette: [
          { command: refactorToPattern, when: inScript },
          ...catalog().map(({ command }) => ({ command, when: inScript })),
          { command: insertPattern, when: inScript },
          { command: applyPreview, when: previewContexts.open },
          { command: discardPreview, when: previewContexts.open },
        ],
        "editor/context": [
          {
            command: refactorToPattern,
            when: `${inScript} && resourceScheme != untitled && !editorReadonly`,
            group: "1_modification@3",
          },
        ],
        "editor/title": [
          { command: applyPreview, when: inPreview, group: "navigation@-2" },
          { command: discardPreview, when: inPreview, group: "navigation@-1" },
        ],
      },
      keybindings: [
        // Bound directly, the key would be printed under the button's title.
        {
          command: "runCommands",
          args: { commands: [applyPreview] },
          key: "ctrl+enter",
          mac: "cmd+enter",
          when: `(${inPreview} || activeWebviewPanelId == ${panelViewType}) && !inQuickOpen`,
        },
        // As `Ticket` is typed, the editor suggests the `TicketFactory` that follows from it, and Tab would take that.
        ...Object.entries({ tab: "Next", "shift+tab": "Prev" }).map(([key, direction]) => ({
          command: "runCommands",
          args: { commands: ["hideSuggestWidget", `jumpTo${direction}SnippetPlaceholder`] },
          key,
          when: `${inPatternContext} && inSnippetMode && suggestWidgetVisible && editorTextFocus`,
        })),
      ],
    },
  };
}
