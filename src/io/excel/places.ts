export const [MAX_ROWS, MAX_COLUMNS] = [2 ** 20, 2 ** 14];

/** A block of cells. Rows count from 1, as on a sheet, and columns from 0. */
export interface Area {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export const lettersOf = (column: number): string =>
  (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : '') + String.fromCharCode(0x41 + (column % 26));

/** The column that the letters at the start of a reference such as `AB12` name. */
export function columnIn(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 0x40; at++) column = column * 26 + (reference.charCodeAt(at) & 0x1f);
  return column - 1;
}

/** Reads `B2:D9`, `B:D`, `2:9` or `B2:D`. A single cell stands for all that lies below it and to its right. */
export function areaOf(text: string): Area | undefined {
  const match = /^([A-Z]{0,3})(\d*)(?::([A-Z]{0,3})(\d*))?$/i.exec(text.replaceAll('$', '').trim());
  if (!match || !(match[1] || match[2])) return undefined;
  const [top, bottom] = [Number(match[2] || 1), Number(match[4] || MAX_ROWS)];
  const [left, right] = [columnIn(match[1] || 'A'), match[3] ? columnIn(match[3]) : MAX_COLUMNS - 1];
  return top >= 1 && top <= bottom && left <= right ? { top, bottom, left, right } : undefined;
}
