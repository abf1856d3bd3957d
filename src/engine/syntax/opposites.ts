const opposites = [
  ["Polar", "Cartesian"],
  ["Degrees", "Radians"],
  ["Celsius", "Fahrenheit"],
  ["Metric", "Imperial"],
  ["Horizontal", "Vertical"],
  ["Ascending", "Descending"],
  ["Absolute", "Relative"],
  ["Local", "Remote"],
  ["Inclusive", "Exclusive"],
  ["Enabled", "Disabled"],
  ["Sync", "Async"],
  ["Lazy", "Eager"],
  ["Open", "Closed"],
  ["Running", "Stopped"],
  ["Locked", "Unlocked"],
  ["Connected", "Disconnected"],
  ["Active", "Inactive"],
  ["Visible", "Hidden"],
  ["Muted", "Unmuted"],
  ["Valid", "Invalid"],
  ["Ordered", "Unordered"],
  ["Initialized", "Uninitialized"],
  ["Dirty", "Clean"],
  ["Expanded", "Collapsed"],
  ["On", "Off"],
];

/** What a flag with this capitalised name says when it is false, if there is a word for that. */
export function oppositeOf(word: string): string | undefined {
  return opposites.find((pair) => pair.includes(word))?.find((other) => other !== word);
}

/** `NoGaps` for `HasGaps`, `MetadataNotSent` for `MetadataSent`, and `NotReady` for `Ready`. */
export function negationOf(word: string): string {
  if (/^(Ended|Finished|Cancell?ed|Disposed|Destroyed)$/.test(word)) return "Active";
  if (/^Has\p{Lu}|(Mode|State|Status|Kind|Type)$/u.test(word))
    return `No${word.replace(/^Has(?=\p{Lu})/u, "")}`;
  const [, noun = "", participle = word] = /^(.+)(\p{Lu}\p{Ll}{2,}ed|Sent|Done|Seen|Set)$/u.exec(word) ?? [];
  return `${noun}Not${participle}`;
}
