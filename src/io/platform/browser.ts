import { notImplemented } from '../../errors/index.js';
import type * as node from './node.js';

export const findFiles: typeof node.findFiles = async () => {
  throw notImplemented('paths where there is no file system. Pass a File, a Blob, bytes or a stream');
};

export const inflate: typeof node.inflate = async function* (chunks, format) {
  const iterator = chunks[Symbol.asyncIterator]();
  const source = new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  const reader = source.pipeThrough(new DecompressionStream(format)).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
};
