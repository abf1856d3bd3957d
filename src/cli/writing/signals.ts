const stopSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs synchronous work to its end, whatever Ctrl-C or a polite kill says meanwhile. */
export function uninterrupted<T>(work: () => T): T {
  const ignore = (): void => {};
  for (const signal of stopSignals) process.on(signal, ignore);
  try {
    return work();
  } finally {
    for (const signal of stopSignals) process.off(signal, ignore);
  }
}
