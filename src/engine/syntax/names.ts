import { UsageError } from "../errors";

const reservedWords = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
   false finally for function if implements import in instanceof interface let new null package private protected
   public return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);
const typeKeywords = new Set("any bigint boolean never number object string symbol unknown".split(" "));

/** Whether the text can follow a dot. */
export function isMemberName(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u.test(text);
}

/** Whether the text can name a variable, function, class or type. */
export function isDeclarationName(text: string): boolean {
  return isMemberName(text) && !reservedWords.has(text) && !typeKeywords.has(text);
}

export function requireMemberName(text: string): void {
  if (!isMemberName(text) || text === "constructor")
    throw new UsageError(`\`${text}\` is not a valid member name.`);
}

export function requireDeclarationName(text: string): void {
  if (!isDeclarationName(text)) throw new UsageError(`\`${text}\` is not a valid name for a declaration.`);
}

/** The first of the preferred names that is free, or else the first with a number. */
export function freeName(
  preferredNames: string | readonly string[],
  isTaken: (name: string) => boolean,
): string {
  const candidates = typeof preferredNames === "string" ? [preferredNames] : preferredNames;
  let name = candidates.find((candidate) => !isTaken(candidate));
  for (let number = 2; name === undefined; number++) {
    if (!isTaken(`${candidates[0]}${number}`)) name = `${candidates[0]}${number}`;
  }
  return name;
}

export function upperFirst(name: string): string {
  return name.replace(/\p{L}/u, (letter) => letter.toUpperCase());
}

/** `HTTPClient` gives `httpClient`, `UserID` gives `userID`. */
export function lowerFirst(name: string): string {
  return name.replace(/\p{Lu}+(?=\p{Lu}\p{Ll})|\p{Lu}+|\p{L}/u, (start) => start.toLowerCase());
}

const longestInstanceName = 11;

/** Names for a variable that holds an instance. For a long class name the last word comes first: `call` for a `RetryingCall`. */
export function instanceNamesFor(className: string): string[] {
  const whole = lowerFirst(className);
  const word = /\p{Lu}\p{Ll}{2,}(?=(Impl|Base)?$)/u.exec(whole)?.[0].toLowerCase();
  return [...(word && whole.length > longestInstanceName ? [word] : []), whole].filter(isDeclarationName);
}

/** Any text as a double-quoted literal; rendering turns it to the project's quotes. */
export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029\ufdd0-\ufdef]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16)}`,
  );
}

/** `a`, `b` and `c`, for messages. */
export function listed(names: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(names.map((name) => `\`${name}\``));
}
