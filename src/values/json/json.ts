/** A number as it was written, so that no digit is lost before its type is known. */
export class JsonNumber {
  constructor(
    readonly text: string,
    /** Written with no point and no exponent. */
    readonly isInteger: boolean,
  ) {}
}

/** Members in the order they were written. A name may come more than once. */
export class JsonObject {
  readonly keys: string[] = [];
  readonly values: Json[] = [];
}

export type Json = null | boolean | string | JsonNumber | Json[] | JsonObject;

/** A number, an array or an object, with the text that it was parsed from if the syntax asks to keep that. */
export interface Sourced {
  source?: string;
}

/** The departures from standard JSON that a parser allows. */
export interface JsonSyntax {
  readonly comments?: boolean;
  readonly singleQuotes?: boolean;
  readonly unquotedFieldNames?: boolean;
  readonly numericLeadingZeros?: boolean;
  readonly nonNumericNumbers?: boolean;
  readonly backslashEscapingAnyCharacter?: boolean;
  readonly unquotedControlChars?: boolean;
  /** Whether values are `Sourced`. A file's reader gives a STRING column the text as it was written, and `from_json` does not. */
  readonly keepsSource?: boolean;
}
