import { encodeUtf8 } from '../text/utf8.js';
import { wordAt } from './words.js';

function mix(hash: number, word: number): number {
  const scaled = Math.imul(word, 0xcc9e2d51);
  const mixed = hash ^ Math.imul((scaled << 15) | (scaled >>> 17), 0x1b873593);
  return (Math.imul((mixed << 13) | (mixed >>> 19), 5) + 0xe6546b64) | 0;
}

function finish(state: number, length: number): number {
  let hash = state ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function murmur3Int(value: number, seed: number): number {
  return finish(mix(seed, value), 4);
}

/** The hash of a 64-bit integer, given as its halves. */
export function murmur3Words(high: number, low: number, seed: number): number {
  return finish(mix(mix(seed, low), high), 8);
}

/** Spark departs from standard Murmur3 here: each byte after the last whole word is mixed as a signed word. */
export function murmur3Bytes(bytes: Uint8Array, seed: number): number {
  let hash = seed;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) hash = mix(hash, wordAt(bytes, at));
  for (; at < bytes.length; at++) hash = mix(hash, (bytes[at] << 24) >> 24);
  return finish(hash, bytes.length);
}

/** The hash of a string's UTF-8 bytes. ASCII text is read in place. */
export function murmur3Text(text: string, seed: number): number {
  let hash = seed;
  let seen = 0;
  let at = 0;
  for (; at + 4 <= text.length; at += 4) {
    const a = text.charCodeAt(at);
    const b = text.charCodeAt(at + 1);
    const c = text.charCodeAt(at + 2);
    const d = text.charCodeAt(at + 3);
    seen |= a | b | c | d;
    hash = mix(hash, a | (b << 8) | (c << 16) | (d << 24));
  }
  for (; at < text.length; at++) {
    seen |= text.charCodeAt(at);
    hash = mix(hash, text.charCodeAt(at));
  }
  return seen < 0x80 ? finish(hash, text.length) : murmur3Bytes(encodeUtf8(text), seed);
}
