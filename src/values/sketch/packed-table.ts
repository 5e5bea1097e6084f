/** Reads the rows of a table in `generated/tables.ts`, each once, by the logarithm of the number of registers. */
export function packedTable(rows: readonly string[], scale: number): (lgK: number) => readonly number[] {
  const unpacked: number[][] = [];
  return lgK => {
    let [value, slope] = [0, 0];
    unpacked[lgK] ??= rows[lgK - 4].split(' ').map(change => {
      slope += Number(change);
      value += slope;
      return value / scale;
    });
    return unpacked[lgK];
  };
}

/** The factor that corrects the raw estimate of HyperLogLog (Flajolet and others, 2007). */
export function alphaOf(lgK: number): number {
  return [0.673, 0.697, 0.709][lgK - 4] ?? 0.7213 / (1 + 1.079 / 2 ** lgK);
}

export function leadingZeros64(high: number, low: number): number {
  return high === 0 ? 32 + Math.clz32(low) : Math.clz32(high);
}
