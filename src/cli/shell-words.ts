/** A command as it can be pasted into the user's shell. */
export function shellCommand(
  words: readonly string[],
  { platform, env }: Pick<NodeJS.Process, "platform" | "env"> = process,
): string {
  // Git Bash, MSYS2 and Cygwin are POSIX shells on Windows.
  const isPosix =
    platform !== "win32" || Boolean(env.MSYSTEM) || /\b(ba|z)?sh(\.exe)?$/.test(env.SHELL ?? "");
  return words.map(isPosix ? posixWord : windowsWord).join(" ");
}

function posixWord(word: string): string {
  return /^[\w./:,@=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Double quotes suit cmd and PowerShell alike. Where no spelling suits both, PowerShell's is taken. */
function windowsWord(word: string): string {
  if (/^[\w./:=-]+$/.test(word)) return word;
  return /[$`"“”„]|%.*%|\\$/.test(word) ? `'${word.replace(/['‘’‚‛]/g, "$&$&")}'` : `"${word}"`;
}
