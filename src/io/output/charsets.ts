import { SparkError } from '../../errors/index.js';
import { encodeText } from '../../values/text/charset.js';
import { encodeUtf8 } from '../../values/text/utf8.js';

/** JavaScript has decoders for the code pages and no encoders, so the table comes from decoding every byte. */
function codePageBytesOf(charset: string): (text: string) => Uint8Array {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const characters = new TextDecoder(charset).decode(bytes, { stream: true });
  const codes = new Map(Array.from(characters, (character, byte) => [character, byte]));
  codes.delete('\ufffd');
  return text =>
    Uint8Array.from(text, character => {
      const byte = codes.get(character);
      if (byte !== undefined) return byte;
      throw new SparkError(
        'MALFORMED_CHARACTER_CODING',
        `'${character}' cannot be written in ${charset}. Choose another encoding.`,
      );
    });
}

/** Gives the function that encodes text in a character set, whose name is in upper case. */
export function textBytesOf(charset: string): (text: string) => Uint8Array {
  if (/^UTF-?8$/.test(charset)) return encodeUtf8;
  return /^(WINDOWS-|CP)125[0-8]$/.test(charset) ? codePageBytesOf(charset) : text => encodeText(text, charset);
}
