import { isDeepStrictEqual } from "node:util";
import type { CreateSnapshotParams, SyntheticProjectId } from "typescript-native/proto";
import type { Compilation, CompileError, Texts } from "./messages";
import type { Server } from "./server";

interface Program {
  readonly compilation: Compilation;
  readonly id: SyntheticProjectId;
  readonly handle: number;
}

/** One state of the files and programs in the native compiler. It never changes, and lives until it is released. */
export class Snapshot {
  /** Without an id, it is the disk as it is, with no programs. */
  constructor(
    private readonly server: Server,
    private readonly id?: number,
    private readonly programs: ReadonlyMap<string, Program> = new Map(),
    private readonly resolvers: readonly number[] = [],
  ) {}

  /** A snapshot with these texts laid over this one's, in which these programs are up to date. */
  async with(texts: Texts, compilations: readonly Compilation[]): Promise<Snapshot> {
    const { server, id } = this;
    const known = compilations.flatMap(({ key }) => this.programs.get(key) ?? []);
    const differing = compilations.filter(
      (compilation) => !isDeepStrictEqual(compilation, this.programs.get(compilation.key)?.compilation),
    );
    const settings = await Promise.all(
      differing.map(async ({ key, roots, options, resolutions }) => {
        const moduleResolver = resolutions.length
          ? await server.ask("createModuleResolver", {
              compilerOptions: options as never,
              moduleResolutions: { fallback: "resolve", entries: [...resolutions] },
            })
          : undefined;
        const program = { rootFiles: roots, compilerOptions: options, options: { moduleResolver } };
        return { key, id: this.programs.get(key)?.id, program };
      }),
    );
    const added = settings.filter(({ id }) => id === undefined);
    const changes: CreateSnapshotParams = {
      fileSystem: { kind: "layer", files: texts },
      createPrograms: added.map(({ program }) => program),
      reconfigurePrograms: settings.flatMap(({ id, program }) => (id ? { id, ...program } : [])),
      ensurePrograms: known.map((program) => program.id),
    };
    const { snapshot, projects, operation } = await (id === undefined
      ? server.ask("createSnapshot", { ...changes, fileNotifications: { invalidateAll: true } })
      : server.ask("updateSnapshot", { snapshot: id, changes }));

    const programs = new Map(this.programs);
    for (const compilation of compilations) {
      const old = programs.get(compilation.key);
      const id =
        old?.id ?? operation.createdPrograms?.[added.findIndex(({ key }) => key === compilation.key)];
      const handle = projects.find((project) => project.id === id)?.handle ?? old?.handle;
      if (id === undefined || handle === undefined)
        throw new Error(`it made no program of ${compilation.key}`);
      programs.set(compilation.key, { compilation, id, handle });
    }
    const resolvers = settings.flatMap(({ program }) => program.options.moduleResolver ?? []);
    return new Snapshot(server, snapshot, programs, resolvers);
  }

  /** Only the files that have errors are in the result. */
  async errorsIn(
    { key, options }: Compilation,
    files: readonly string[],
  ): Promise<Map<string, CompileError[]>> {
    const errors = new Map<string, CompileError[]>();
    if (files.length === 0) return errors;
    const [snapshot, project] = [this.id, this.programs.get(key)?.handle];
    if (snapshot === undefined || project === undefined) throw new Error(`${key} is not loaded`);
    const kinds = ["getSyntacticDiagnostics", "getSemanticDiagnostics", "getDeclarationDiagnostics"] as const;
    const byLowerCase = new Map(files.map((file) => [file.toLowerCase(), file]));
    for (const kind of options.declaration || options.isolatedDeclarations ? kinds : kinds.slice(0, 2)) {
      const found = await this.server.ask(kind, { snapshot, project, files });
      for (const { fileName, code, pos, text } of found ?? []) {
        // Where case does not count, the compiler spells a file as the first import of it does.
        const file =
          fileName && (files.includes(fileName) ? fileName : byLowerCase.get(fileName.toLowerCase()));
        if (!file) continue;
        if (!errors.has(file)) errors.set(file, []);
        errors.get(file)?.push({ code, start: pos, message: text });
      }
    }
    return errors;
  }

  async release(): Promise<void> {
    if (this.id !== undefined) await this.server.ask("release", { snapshot: this.id });
    for (const resolver of this.resolvers) await this.server.ask("releaseModuleResolver", { resolver });
  }
}
