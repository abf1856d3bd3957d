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
  ["On", "Off"],
];

/** What a flag with this capitalised name says when it is false, if there is a word for that. */
export function oppositeOf(word: string): string | undefined {
  return opposites.find((pair) => pair.includes(word))?.find((other) => other !== word);
}
