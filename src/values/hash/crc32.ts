let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
}

/** The CRC-32 that zip uses, unsigned. `before` is that of the bytes that came before these. */
export function crc32(bytes: Uint8Array, before = 0): number {
  table ??= new Int32Array(256).map((_, byte) => remainderOf(byte));
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
