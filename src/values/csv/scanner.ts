import { type CsvDialect, trimField } from './dialect.js';

/** The fields of one record. One that is empty and has no quotes is null. */
export type CsvFields = (string | null)[];

/** Splits CSV into records and fields. Any text can be read: a stray quote becomes part of its field. */
export class CsvScanner {
  /** Where the next record starts. */
  at = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: CsvDialect,
    /** Whether a line break outside quotes ends a record. Otherwise the whole text is one. */
    private readonly hasLines: boolean,
  ) {}

  next(): CsvFields {
    const { text, dialect } = this;
    const fields: CsvFields = [];
    for (;;) {
      if (dialect.trimsStart) this.skipSpaces();
      fields.push(text[this.at] === dialect.quote ? this.quoted() : this.plain() || null);
      if (!text.startsWith(dialect.delimiter, this.at)) break;
      this.at += dialect.delimiter.length;
    }
    this.at = Math.min(this.at + (text.startsWith('\r\n', this.at) ? 2 : 1), text.length);
    return fields;
  }

  private endsField(at: number): boolean {
    const char = this.text[at];
    const { delimiter } = this.dialect;
    if (char === undefined || (char === delimiter[0] && this.text.startsWith(delimiter, at))) return true;
    return this.hasLines && (char === '\n' || char === '\r');
  }

  private skipSpaces(): void {
    while (this.text[this.at] <= ' ' && !this.endsField(this.at)) this.at++;
  }

  private plain(): string {
    const start = this.at;
    while (!this.endsField(this.at)) this.at++;
    return trimField(this.text.slice(start, this.at), this.dialect);
  }

  private quoted(): string {
    const { text } = this;
    const { quote, escape: escapeChar, escapeEscape } = this.dialect;
    let value = '';
    let start = ++this.at;
    for (; this.at < text.length; this.at++) {
      const char = text[this.at];
      if (char !== quote && char !== escapeChar && char !== escapeEscape) continue;
      const next = text[this.at + 1];
      if ((char === escapeChar && next === quote) || (char === escapeEscape && next === escapeChar)) {
        value += text.slice(start, this.at);
        start = ++this.at;
      } else if (char === quote && next !== quote) {
        const closing = this.at++;
        value += text.slice(start, closing);
        this.skipSpaces();
        if (this.endsField(this.at)) return value;
        // The quote did not close the field after all. Both quotes stay, and the next delimiter ends it.
        this.at = closing;
        return quote + value + this.plain();
      }
    }
    // In a field that is never closed, a lone quote stands for itself and a last escape for nothing.
    const rest = text.slice(start);
    return value + rest === ''
      ? quote
      : value + (rest.at(-1) === escapeChar && start < text.length - 1 ? rest.slice(0, -1) : rest);
  }
}
