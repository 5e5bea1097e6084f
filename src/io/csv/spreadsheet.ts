/** A spreadsheet runs text that starts so as a formula, even after spaces or in full-width letters. */
const FORMULA = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** It drops leading zeros, and keeps only 15 digits. */
const LONG_OR_PADDED = /^(?:0\d{1,254}|\d{16,255})$/;

/** Text that a spreadsheet leaves alone. The only formula that is made has nothing but digits in quotes. */
export function sheetText(text: string): string {
  if (FORMULA.test(text)) return `'${text}`;
  return LONG_OR_PADDED.test(text) ? `="${text}"` : text;
}

/** A whole number with more digits than a spreadsheet keeps is written as text. */
export const sheetInteger = (digits: string): string => (/\d{16}/.test(digits) ? `="${digits}"` : digits);

/** Undoes both. */
export function fromSheetText(text: string): string {
  if (text[0] === "'" && FORMULA.test(text)) return text.slice(1);
  return /^="-?\d+"$/.test(text) ? text.slice(2, -1) : text;
}
