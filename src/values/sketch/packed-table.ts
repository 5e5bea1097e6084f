// A packed row is base64 of Rice codes: its length, then its differences of some order. Each code's width follows the
// size of those before it. As decimal text, the tables cost a browser 6 KB more, even gzipped.

/** The first codes are far larger than the rest, and are written whole. */
export const WHOLE_CODES = 3;

/** The next code's width in bits, and the running size that it comes from. */
export const widthFor = (size: number): number => 32 - Math.clz32(size / 2);
export const nextSize = (size: number, code: number, index: number): number =>
  index < WHOLE_CODES ? size : size + (code - size) / 4;

function unpack(row: string): number[] {
  const bytes = atob(row);
  let at = 0;
  const bit = (): number => (bytes.charCodeAt(at >> 3) >> (7 - (at++ & 7))) & 1;
  const read = (width: number): number => {
    let code = 0;
    if (width < 32) while (bit()) code++;
    for (let left = width; left > 0; left--) code = code * 2 + bit();
    return code;
  };
  let size = read(32);
  const sums = new Array<number>(read(2) + 1).fill(0);
  return Array.from({ length: read(8) }, (_, index) => {
    const code = read(index < WHOLE_CODES ? 40 : widthFor(size));
    size = nextSize(size, code, index);
    let value = code % 2 ? -(code + 1) / 2 : code / 2;
    for (const [order, sum] of sums.entries()) {
      value += sum;
      sums[order] = value;
    }
    return value;
  });
}

/** Reads the rows of a table in `generated/tables.ts`, each once, by the logarithm of the number of registers. */
export function packedTable(rows: readonly string[], scale: number): (lgK: number) => readonly number[] {
  const unpacked: number[][] = [];
  return lgK => {
    unpacked[lgK] ??= unpack(rows[lgK - 4]).map(value => value / scale);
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
