export function percentile(values: readonly number[], share: number): number {
  return [...values].sort((a, b) => a - b)[Math.floor((values.length - 1) * share + 0.5)] ?? NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}
