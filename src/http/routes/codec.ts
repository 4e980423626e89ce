import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Direction } from '../../codec/sizes.js';
import { Transcoder } from '../../engine/transcoder.js';
import { outcomeOf } from '../operations/outcome.js';
import { type Responder, SpooledResponder, StreamedResponder } from '../response/responders.js';
import { closingHeaders, openingHeaders } from '../response/result-headers.js';
import type { Service } from '../service.js';
import { tryShortcut } from '../upload/shortcut.js';
import { Upload } from '../upload/upload.js';
import { readCodecQuery } from './query.js';

/** `/compress` and `/decompress`: upload → limit → codec → spool → size headers and body. */
export async function handleCodec(
  service: Service,
  direction: Direction,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { plan, filename, isStreamed } = readCodecQuery(request, direction, service.limit);
  const outcome = outcomeOf(request);
  outcome.direction = direction;
  outcome.level = plan.direction === 'compress' ? plan.level : undefined;
  const upload = new Upload(request, direction, service);
  service.checkRoom();

  const quick = isStreamed ? undefined : await tryShortcut(upload, plan, service.pool.share.inlineCost);
  if (quick) {
    outcome.run = quick;
    return reply
      .headers(openingHeaders(quick, direction, filename))
      .headers(closingHeaders(quick))
      .send(quick.output);
  }

  const transfer = service.admit(reply);
  const describe = (): Record<string, string> => openingHeaders(codec, direction, upload.filename ?? filename);
  const responder: Responder = isStreamed
    ? new StreamedResponder(transfer, describe)
    : new SpooledResponder(transfer, describe, plan, service);
  const codec: Transcoder = transfer.attach(new Transcoder(plan, service, (bytes) => responder.write(bytes)));
  outcome.run = codec;
  const write = async (chunk: Uint8Array): Promise<void> => {
    await responder.noteInput?.(chunk);
    await codec.write(chunk);
  };

  try {
    await transfer.run(() => upload.sendTo({ write, end: () => codec.end() }, transfer));
    await responder.finish(closingHeaders(codec));
  } catch (error) {
    // Once the response has begun, the broken connection is the answer.
    if (!reply.sent) throw error;
  }
  return reply;
}
