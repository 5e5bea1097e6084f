const [QUOTE, BACKSLASH, LETTER_U] = [0x22, 0x5c, 0x75];

/** What each letter after a backslash stands for, or zero. */
const ESCAPED = new Uint8Array(256);
for (const [index, letter] of [...'btnfr"/\\'].entries())
  ESCAPED[letter.charCodeAt(0)] = '\b\t\n\f\r"/\\'.charCodeAt(index);

/** The number in four hexadecimal digits, or a negative one. */
function unitAt(bytes: Uint8Array, start: number): number {
  let unit = 0;
  for (let at = start; at < start + 4; at++) {
    const letter = (bytes[at] | 0x20) - 0x61;
    const digit = (bytes[at] - 0x30) >>> 0 <= 9 ? bytes[at] - 0x30 : letter >>> 0 <= 5 ? letter + 10 : -1;
    unit = (unit << 4) | digit;
  }
  return unit;
}

/** The place of the next quote, backslash or control character. */
export function nextSpecial(view: DataView, from: number): number {
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    const low = (word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101);
    const found = low & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
}

/** From a special byte in a string, the place after its closing quote, or -1 if it is not standard JSON. */
export function escapedEnd(bytes: Uint8Array, view: DataView, from: number): number {
  let at = from;
  while (bytes[at] === BACKSLASH) {
    const isUnit = bytes[at + 1] === LETTER_U;
    if (isUnit ? unitAt(bytes, at + 2) < 0 : ESCAPED[bytes[at + 1]] === 0) return -1;
    at = nextSpecial(view, at + (isUnit ? 6 : 2));
  }
  return bytes[at] === QUOTE ? at + 1 : -1;
}

/** Writes the UTF-8 that the bytes between a string's quotes stand for, and gives its length, which is at most theirs. */
export function unescapeInto(into: Uint8Array, bytes: Uint8Array, start: number, end: number): number {
  let length = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] !== BACKSLASH) into[length++] = bytes[at];
    else if (bytes[++at] !== LETTER_U) into[length++] = ESCAPED[bytes[at]];
    else {
      let point = unitAt(bytes, at + 1);
      at += 4;
      const second =
        point >> 10 === 0x36 && bytes[at + 1] === BACKSLASH && bytes[at + 2] === LETTER_U ? unitAt(bytes, at + 3) : 0;
      if (second >> 10 === 0x37) {
        point = 0x10000 + ((point & 0x3ff) << 10) + (second & 0x3ff);
        at += 6;
      }
      // Java writes half a surrogate pair as a question mark.
      length = putPoint(into, length, point >> 11 === 0x1b ? 0x3f : point);
    }
  }
  return length;
}

function putPoint(into: Uint8Array, start: number, point: number): number {
  const more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  into[start] = more === 0 ? point : ((0xff80 >> more) & 0xff) | (point >> (6 * more));
  for (let i = 1; i <= more; i++) into[start + i] = 0x80 | ((point >> (6 * (more - i))) & 0x3f);
  return start + more + 1;
}
