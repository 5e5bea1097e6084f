import { AnalysisError } from '../../errors/index.js';
import type { FrameNode, TableNode } from '../../syntax/query.js';
import type { ColumnDefinition } from '../../syntax/statement.js';
import type { Context } from '../context.js';

const FORMAT = /^(|csv|json|parquet|arrow|text|excel|delta|orc|avro|xml|binaryfile)$/i;

/** Analysis reads no file. `sqlAsync` catches this, loads the files and starts the statement again. */
export class NeedsFiles extends AnalysisError {
  constructor(
    readonly key: string,
    readonly node: TableNode,
    /** The columns of the table that is being made over the files, if it lists them. */
    readonly columns?: readonly ColumnDefinition[],
  ) {
    super(
      'UNSUPPORTED_DATASOURCE_FOR_DIRECT_QUERY',
      `Only await spark.sqlAsync(text) can read files such as '${node.name[1]}'. Use that, or spark.read.`,
    );
  }
}

export const namesFiles = ({ name }: TableNode, { state: { catalog }, namespace }: Context): boolean =>
  name.length === 2 && FORMAT.test(name[0]) && !catalog.schemas.get([namespace[0], name[0]]);

export function loadedFiles(node: TableNode, { files }: Context, columns?: readonly ColumnDefinition[]): FrameNode {
  const key = JSON.stringify([node.name, [...(node.options ?? [])], !columns]);
  const loaded = files?.get(key);
  if (loaded) return loaded;
  throw new NeedsFiles(key, node, columns);
}
