import { SparkError } from '../../errors/index.js';
import { joinBytes } from '../source/input.js';

/** Decodes a file a chunk at a time. It is called last with no chunk, and throws at bytes that have no meaning. */
export type Decode = (chunk?: Uint8Array) => string;

/** The web takes these names for the Windows code pages that extend them, which have letters in place of U+0080 to U+009F. */
const WITH_CONTROLS = /^(iso[-_]?8859[-_]?(1|9|11)|l(atin)?[-_]?[15]|(cp|ibm)819|tis-?620)$/;
const ASCII = /^((us-?)?ascii|ansi_x3.4-1968)$/;

function utf32Decoder(littleEndian: boolean): Decode {
  let rest: Uint8Array = new Uint8Array(0);
  return chunk => {
    if (!chunk && rest.length > 0) throw new TypeError('The last character is cut short');
    const bytes = joinBytes([rest, chunk ?? rest]);
    const view = new DataView(bytes.buffer);
    let text = '';
    for (let at = 0; at + 4 <= bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
    rest = bytes.subarray(bytes.length & ~3);
    return text;
  };
}

function webDecoder(encoding: string, fatal: boolean): Decode {
  try {
    const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: true });
    return chunk => (chunk ? decoder.decode(chunk, { stream: true }) : decoder.decode());
  } catch {
    throw new SparkError(
      'INVALID_PARAMETER_VALUE.CHARSET',
      `'${encoding}' is not a known encoding. Use a name such as UTF-8, UTF-16LE, windows-1252 or Shift_JIS.`,
    );
  }
}

function isoDecoder(encoding: string): Decode {
  const page = /11|620/.test(encoding) ? 'windows-874' : /[^1][95]$/.test(encoding) ? 'windows-1254' : 'windows-1252';
  const decode = webDecoder(page, false);
  const controls = decode(Uint8Array.from({ length: 32 }, (_, index) => 0x80 + index));
  const pattern = new RegExp(`[${controls.replaceAll('\ufffd', '')}]`, 'g');
  return chunk => decode(chunk).replace(pattern, letter => String.fromCharCode(0x80 + controls.indexOf(letter)));
}

/** The decoder of an encoding, whose name is in lower case. Unless it is `fatal`, bad bytes become U+FFFD. */
export function decoderOf(encoding: string, fatal = true): Decode {
  if (encoding.startsWith('utf-32')) return utf32Decoder(encoding.endsWith('le'));
  if (WITH_CONTROLS.test(encoding)) return isoDecoder(encoding);
  if (!ASCII.test(encoding)) return webDecoder(encoding, fatal);
  const decode = webDecoder('windows-1252', false);
  return chunk => decode(chunk).replace(/\P{ASCII}/gu, '\ufffd');
}

export const isAsciiName = (encoding: string): boolean => ASCII.test(encoding);
