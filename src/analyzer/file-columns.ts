import type { Source } from '../plan/source.js';
import type { StructField } from '../types/index.js';

/** A source whose rows come from files. */
export interface FileBacked extends Source {
  /** The URLs of the files. */
  readonly files: readonly string[];
  /** The source with one more column, last: `_metadata`, or the value of a function such as `input_file_name`. */
  withFileColumn(name: string): { readonly field: StructField; readonly source: FileBacked };
}
