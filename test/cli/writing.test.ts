import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { recover } from "../../src/cli/writing/recover";
import { writeFiles } from "../../src/cli/writing/write-files";
import { Refusal } from "../../src/engine/errors";
import { TestProject } from "../support/project";
import { bundled, runAndStop } from "./support/child";
import { newTexts, oldTexts, sampleChanges } from "./support/sample-write";

const writer = "test/cli/support/sample-write-main.ts";
const stateOf = (texts) => ({ ...texts, "package.json": "{}", "twin.ts": texts["src/linked.ts"] });
const [none, all] = [stateOf(oldTexts), stateOf(newTexts)];

function sampleProject() {
  const project = new TestProject();
  project.write({ ...oldTexts, "package.json": "{}" });
  fs.linkSync(project.path("src/linked.ts"), project.path("twin.ts"));
  return project;
}

const write = (project) => writeFiles(sampleChanges(project.root));
const recoverIn = (project) => recover(project.path("src"), project.root);

/** Also fails on litter, as a snapshot holds every file. */
function expectState(project, state) {
  expect(project.snapshot()).toEqual(state);
  expect(fs.existsSync(project.path("made"))).toBe("made/deep/new.ts" in state);
}

/** Makes the calls that change the disk fail, from the `first` to the `last`. */
function failCalls(code, first, last = first) {
  const calls = { count: 0 };
  for (const name of [
    "writeFileSync",
    "fsyncSync",
    "fchmodSync",
    "ftruncateSync",
    "renameSync",
    "linkSync",
    "unlinkSync",
    "mkdirSync",
  ]) {
    const original = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      if (++calls.count < first || calls.count > last) return original(...args);
      if (name === "writeFileSync") original(args[0], args[1].subarray(0, 3));
      throw Object.assign(new Error(`${code}: injected`), { code });
    });
  }
  return calls;
}

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  } finally {
    vi.restoreAllMocks();
  }
}

/** Runs `action` just before the first file is replaced. */
function whenSwapping(action) {
  const rename = fs.renameSync;
  vi.spyOn(fs, "renameSync").mockImplementationOnce((from, to) => {
    action();
    rename(from, to);
  });
}

afterEach(() => void vi.restoreAllMocks());

describe("a write", () => {
  test("changes every file, keeps hard links and modes, and leaves nothing else", () => {
    using project = sampleProject();
    fs.chmodSync(project.path("a.ts"), 0o751);
    write(project);
    expectState(project, all);
    expect(fs.statSync(project.path("a.ts")).mode & 0o777).toBe(0o751);
    expect(fs.statSync(project.path("twin.ts")).nlink).toBe(2);
  });

  test.runIf(process.getuid?.() === 0)("as root, keeps the owner", () => {
    using project = sampleProject();
    fs.chownSync(project.path("a.ts"), 1234, 5678);
    write(project);
    expect(fs.statSync(project.path("a.ts"))).toMatchObject({ uid: 1234, gid: 5678 });
  });

  test("goes through symbolic links, once per file", () => {
    using project = sampleProject();
    project.link("alias.ts", "a.ts");
    const [change] = sampleChanges(project.root);
    writeFiles([{ ...change, path: project.path("alias.ts") }, change]);
    expect(fs.readlinkSync(project.path("alias.ts"))).toBe("a.ts");
    expectState(project, { ...none, "a.ts": newTexts["a.ts"] });
  });

  test("refuses different changes to two names of one file", () => {
    using project = sampleProject();
    const changes = sampleChanges(project.root);
    const twin = { ...changes[2], path: project.path("twin.ts"), after: Buffer.from("other") };
    expect(() => writeFiles([...changes, twin])).toThrow("linked under two names");
    expectState(project, none);
  });

  test("works on a file system without hard links", () => {
    using project = sampleProject();
    vi.spyOn(fs, "linkSync").mockImplementation(() => {
      throw Object.assign(new Error(), { code: "EPERM" });
    });
    write(project);
    expectState(project, all);
  });

  test("refuses a read-only file, also as root", () => {
    using project = sampleProject();
    fs.chmodSync(project.path("src/z.ts"), 0o444);
    expect(thrownBy(() => write(project))).toMatchObject({
      message: expect.stringContaining("read-only"),
      place: { path: project.path("src/z.ts") },
    });
    expectState(project, none);
  });

  describe.each([
    ["before the write", (action) => action()],
    ["during the write", whenSwapping],
  ])("when, %s,", (_, when) => {
    test.each([
      ["a file is edited", "src/z.ts", "changed while"],
      ["the new file's name is taken", "made/deep/new.ts", "already exists"],
    ])("%s, keeps that and changes nothing", (_, file, reason) => {
      using project = sampleProject();
      when(() => project.write({ [file]: "theirs" }));
      expect(() => write(project)).toThrow(reason);
      expectState(project, { ...none, [file]: "theirs" });
    });
  });

  test("does not create a file through a link that leads nowhere", () => {
    using project = sampleProject();
    project.link("made/deep/new.ts", "../../elsewhere.ts");
    expect(() => write(project)).toThrow("already exists");
    expect(project.snapshot()).toEqual(none);
  });
});

describe("a locked file", () => {
  /** Makes renames fail for as long as `isLocked` says. */
  function lockRenames(code, isLocked) {
    const rename = fs.renameSync;
    vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
      if (isLocked(to)) throw Object.assign(new Error(`${code}: injected`), { code });
      rename(from, to);
    });
  }

  test.each(["EPERM", "EACCES", "EBUSY"])("is waited for when each rename fails twice with %s", (code) => {
    using project = sampleProject();
    let tries = 0;
    lockRenames(code, () => ++tries % 3 !== 0);
    write(project);
    expectState(project, all);
  });

  test("that stays locked is refused", () => {
    using project = sampleProject();
    lockRenames("EBUSY", (path) => path.endsWith("/z.ts"));
    expect(thrownBy(() => write(project)).message).toContain("another program has locked it");
    expectState(project, none);
  });

  test("keeps what the program that locked it wrote", () => {
    using project = sampleProject();
    lockRenames("EBUSY", (path) => path.endsWith("/z.ts") && !project.write({ "src/z.ts": "mine" }));
    expect(thrownBy(() => write(project)).message).toContain("changed while");
    expectState(project, { ...none, "src/z.ts": "mine" });
  });
});

describe("a failing disk", () => {
  test("at any one step gives all files, or a refusal and none", () => {
    const outcomes = new Set();
    for (let step = 1; ; step++) {
      using project = sampleProject();
      const calls = failCalls("ENOSPC", step);
      const error = thrownBy(() => write(project));
      if (calls.count < step) break;
      outcomes.add(error?.message);
      if (error) expect(error).toBeInstanceOf(Refusal);
      else expect(recoverIn(project)).toEqual([]);
      expectState(project, error ? none : all);
    }
    expect([...outcomes]).toEqual([
      "The file cannot be written: the disk is full. Nothing was changed.",
      undefined,
    ]);
  });

  test("that stays broken from any step on is put right by the next run", () => {
    let undoneLater = 0;
    for (let step = 1; ; step++) {
      using project = sampleProject();
      const calls = failCalls("EIO", step, Infinity);
      const error = thrownBy(() => write(project));
      if (calls.count < step) break;
      undoneLater += recoverIn(project).length;
      expectState(project, error ? none : all);
    }
    expect(undoneLater).toBeGreaterThan(3);
  });

  test.skipIf(process.platform === "win32")("that really cuts a write short truncates nothing", () => {
    using project = sampleProject();
    const limited = ["-c", 'ulimit -f 4 && exec "$@"', "sh", process.execPath, bundled(writer)];
    expect(spawnSync("sh", limited, { cwd: project.root, encoding: "utf8" }).stderr).toContain(
      "limit on file size",
    );
    expectState(project, none);
  });
});

describe.skipIf(process.platform === "win32")("a signal", () => {
  const kill = (project, step, call?) =>
    runAndStop(writer, [], project.root, { signal: "SIGKILL", step, call });
  /** After `a.ts` is replaced and before `src/z.ts` is. */
  const killHalfway = (project) => expect(kill(project, 3, "renameSync").signal).toBe("SIGKILL");

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s lets the write finish", (signal) => {
    for (const step of [1, 12, 22, 28]) {
      using project = sampleProject();
      expect(runAndStop(writer, [], project.root, { signal, step })).toMatchObject({
        wasSignalled: true,
        status: 0,
      });
      expectState(project, all);
    }
  });

  test("SIGKILL at any step truncates nothing, and the next run leaves all or none", () => {
    const outcomes = [];
    for (let step = 1; ; step++) {
      using project = sampleProject();
      if (kill(project, step).signal !== "SIGKILL") break;
      const killed = project.snapshot();
      for (const file of ["a.ts", "src/z.ts", "made/deep/new.ts"])
        expect([none[file], all[file]]).toContain(killed[file]);
      expect(killed["twin.ts"].length).toBeGreaterThanOrEqual(all["twin.ts"].length);
      recoverIn(project);
      outcomes.push(project.read("a.ts") === all["a.ts"] ? all : none);
      expectState(project, outcomes.at(-1));
    }
    expect(new Set(outcomes).size).toBe(2);
  });

  test("a recovery that fails at any step can be repeated", () => {
    for (let step = 1; ; step++) {
      using project = sampleProject();
      killHalfway(project);
      failCalls("EIO", step, Infinity);
      const error = thrownBy(() => recoverIn(project));
      recoverIn(project);
      expectState(project, none);
      if (!error) return expect(step).toBeGreaterThan(5);
    }
  });

  test("a killed write is finished when the user has built on it", () => {
    using project = sampleProject();
    killHalfway(project);
    project.write({ "a.ts": "mine" });
    expect(recoverIn(project)).toEqual([expect.stringContaining("now complete")]);
    expectState(project, { ...all, "a.ts": "mine" });
  });

  test("recovery never takes back the user's own edits", () => {
    using project = sampleProject();
    killHalfway(project);
    project.write({ "a.ts": "mine", "src/z.ts": "mine too" });
    expect(recoverIn(project)).toEqual([
      expect.stringContaining("now undone"),
      expect.stringMatching(/^a\.ts:1: Edited/),
    ]);
    expectState(project, { ...none, "a.ts": "mine", "src/z.ts": "mine too" });
  });
});

describe("a journal", () => {
  const ofLiveProcess = `.patternsmith-${process.ppid}.journal`;

  test("of a run that is still going is left alone, and holds other runs off", () => {
    using project = sampleProject();
    project.write({ [ofLiveProcess]: "" });
    expect(() => recoverIn(project)).toThrow("Another run");
    expect(() => write(project)).toThrow("Another run");
    expectState(project, { ...none, [ofLiveProcess]: "" });
  });

  test("that is old is settled even though its process id is in use again", () => {
    using project = sampleProject();
    project.write({ [ofLiveProcess]: "" });
    fs.utimesSync(project.path(ofLiveProcess), 0, 0);
    recoverIn(project);
    expectState(project, none);
  });

  test("that names something outside its folder is not acted on", () => {
    using project = sampleProject();
    fs.mkdirSync(project.path("empty"));
    project.write({
      [`src/.patternsmith-${process.pid}.swapping`]: '{ "entries": [], "folders": ["../empty"] }',
    });
    expect(recoverIn(project)).toEqual([]);
    expect(fs.existsSync(project.path("empty"))).toBe(true);
  });
});
