import { camelCase } from "change-case";
import { refactorings } from "../src/refactorings";
import {
  fixedCommands,
  previewContexts,
  scriptLanguages,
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

/** `manifest` with its commands, menus and keys made anew. Its other contributions are written by hand. */
export function withGeneratedContributions(manifest: { readonly contributes?: object }): object {
  const { refactorToPattern, customizeTemplate, applyPreview, discardPreview, showSkippedSites } =
    fixedCommands;
  const inScript = `editorLangId =~ /^(${scriptLanguages.join("|")})$/`;
  const inPreview = `${previewContexts.active} && activeEditor == multiDiffEditor`;
  return {
    ...manifest,
    activationEvents: scriptLanguages.map((language) => `onLanguage:${language}`),
    contributes: {
      ...manifest.contributes,
      commands: [
        {
          command: refactorToPattern,
          title: "Refactor to Pattern",
          shortTitle: "Refactor to Pattern...",
          category,
        },
        ...catalog().map(({ command, title }) => ({ command, title, category })),
        { command: customizeTemplate, title: "Customize Template", category },
        { command: applyPreview, title: "Apply Refactoring", shortTitle: "Apply", category },
        { command: discardPreview, title: "Discard Refactoring", shortTitle: "Discard", category },
        { command: showSkippedSites, title: "Show Sites Left Unchanged", category },
      ],
      menus: {
        commandPalette: [
          { command: refactorToPattern, when: inScript },
          ...catalog().map(({ command }) => ({ command, when: inScript })),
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
        { command: applyPreview, key: "ctrl+enter", mac: "cmd+enter", when: `${inPreview} && !inQuickOpen` },
      ],
    },
  };
}
