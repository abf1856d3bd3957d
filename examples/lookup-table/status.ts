export type Build = "queued" | "running" | "passed" | "failed" | "timed-out";

export function symbolOf(build: Build): string {
  switch (build) {
    case "queued":
      return "…";
    case "running":
      return "▶";
    case "passed":
      return "✓";
    // A timeout counts as a failure.
    case "timed-out":
    case "failed":
      return "✗";
  }
}
