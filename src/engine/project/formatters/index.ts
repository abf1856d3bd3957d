import type { Project } from "../project";
import { biomeFor } from "./biome-config";
import type { Formatter } from "./formatter";
import { prettierFor } from "./prettier-config";

/** The formatters that are set up around a file, the likeliest first. The file need not exist. */
export function formattersOf(project: Project, path: string): Formatter[] {
  return project.rememberFor("formatters", path, () => {
    const { store } = project.workspace;
    const rank = ({ ignoresFile, isFullyRead }: Formatter): number => (ignoresFile ? 2 : isFullyRead ? 0 : 1);
    return [prettierFor(store, path), biomeFor(store, path)]
      .filter((formatter) => formatter !== undefined)
      .sort((a, b) => rank(a) - rank(b));
  });
}
