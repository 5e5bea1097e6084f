import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { SparkError } from '../../errors/index.js';
import type { AddArtifactsRequest, LocalRelation } from '../generated/protocol.js';
import { codecOf } from './messages.js';
import type { Session } from './session.js';

const CHUNK_BYTES = 2 ** 20;

function requestsFor(name: string, bytes: Uint8Array): AddArtifactsRequest[] {
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) => {
    const data = bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    return { data, crc: BigInt(crc32(data)) };
  });
  const begin = { name, totalBytes: BigInt(bytes.length), numChunks: BigInt(chunks.length), initialChunk: chunks[0] };
  return chunks.map((value, index) => ({
    payload: index === 0 ? { case: 'beginChunk', value: begin } : { case: 'chunk', value },
  }));
}

/** Stores rows in the server's cache for this session, unless they are there, and gives the hash that names them. */
export async function storeRows(session: Session, rows: LocalRelation, given?: AbortSignal): Promise<string> {
  const bytes = codecOf<LocalRelation>('LocalRelation').encode(rows);
  const hash = createHash('sha256').update(bytes).digest('hex');
  const name = `cache/${hash}`;
  const { statuses } = await session.call('ArtifactStatus', { names: [name] }, given);
  if (statuses?.[name]?.exists) return hash;
  const requests = requestsFor(name, bytes).map(request => ({ ...session.identity, ...request }));
  const { artifacts } = await session.retried(given, signal =>
    session.channel.upload('AddArtifacts', requests, { signal }),
  );
  if (artifacts?.[0]?.isCrcSuccessful) return hash;
  throw new SparkError('CONNECT.DATA_LOSS', 'Local rows were damaged on their way to the server. Run the query again.');
}
