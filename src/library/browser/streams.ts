import { type Input, toBytes } from '../../codec/bytes/input.js';
import { NO_BYTES } from '../../codec/bytes/memory.js';
import type { Coder } from '../../codec/formats/coder.js';
import { DetectingDecoder } from '../../codec/formats/detect.js';
import type { Options, Plan } from '../../codec/options.js';
import { Meter, type Sizes } from '../../codec/sizes.js';
import { planFrom, runPaced } from './run.js';

/** A `TransformStream` that knows its sizes so far. They are final once it has ended. */
export type CodecStream = TransformStream<Input, Uint8Array<ArrayBuffer>> & Readonly<Sizes>;

function createStream(plan: Plan): CodecStream {
  const sizes = new Meter(plan.direction, plan.limit);
  const coder: Coder = plan.direction === 'compress' ? plan.format.encoder(plan.level) : new DetectingDecoder(plan);

  // A transformer cannot wait for its reader in mid-chunk, and ten bytes can stand for a megabyte. So the
  // output goes through a second stream, which can be waited for, and whose end is the one handed out.
  const outlet = new TransformStream<Uint8Array, Uint8Array>(undefined, undefined, { highWaterMark: 1 });
  const writer = outlet.writable.getWriter();

  async function feed(chunk: Input, isLast: boolean): Promise<void> {
    try {
      const bytes = toBytes(chunk);
      sizes.countInput(bytes.length);
      await runPaced(coder.feed(bytes, isLast), sizes, async (output) => {
        writer.write(new Uint8Array(output)).catch(() => {});
        await writer.ready;
      });
      if (isLast) writer.close().catch(() => {});
    } catch (error) {
      writer.abort(error).catch(() => {});
      throw error;
    }
  }

  const stream = new TransformStream<Input, never>(
    {
      start: (controller) => void writer.closed.catch((reason) => controller.error(reason)),
      transform: (chunk) => feed(chunk, false),
      flush: () => feed(NO_BYTES, true),
    },
    undefined,
    { highWaterMark: 1 },
  );
  // Its own readable side carries nothing but the news of an abort.
  stream.readable.getReader().closed.catch((reason) => writer.abort(reason).catch(() => {}));

  return Object.defineProperties(stream, {
    readable: { value: outlet.readable },
    originalSize: { get: () => sizes.originalSize },
    compressedSize: { get: () => sizes.compressedSize },
  }) as unknown as CodecStream;
}

export function createCompressStream(options?: Options): CodecStream {
  return createStream(planFrom('compress', options));
}

export function createDecompressStream(options?: Options): CodecStream {
  return createStream(planFrom('decompress', options));
}
