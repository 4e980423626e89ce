import { prepareKernel } from '../../codec/kernel.js';
import { limitFrom, type Options } from '../../codec/options.js';
import { type CompressedFile, RangeReader } from '../../codec/ranges/reader.js';
import { type MemorySource, sourceInMemory } from '../../codec/ranges/sources.js';
import { FORMATS } from './run.js';

export type CompressedReader = CompressedFile<ReadableStream<Uint8Array>>;

function streamOf(chunks: AsyncGenerator<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
}

/** Opens a `.huff` file to read any part of its original. */
export async function openCompressed(
  source: MemorySource,
  options: Pick<Options, 'maxSize'> = {},
): Promise<CompressedReader> {
  await prepareKernel();
  const reader = await RangeReader.open(sourceInMemory(source, 'bytes or a Blob'), FORMATS, limitFrom(options));
  return {
    size: reader.size,
    read: (offset, length) => reader.read(offset, length),
    createReadStream: (range) => streamOf(reader.chunks(range)),
    close: () => reader.close(),
  };
}
