import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Direction } from '../../codec/sizes.js';
import { Transcoder } from '../../engine/transcoder.js';
import { outcomeOf } from '../operations/outcome.js';
import { Answer } from '../response/answer.js';
import { closingHeaders, openingHeaders } from '../response/result-headers.js';
import type { Service } from '../service.js';
import { ReadAhead } from '../upload/read-ahead.js';
import { type Destination, type Open, Upload } from '../upload/upload.js';
import { CodecQuery } from './query.js';

/** `/compress` and `/decompress`: upload → limit → codec → spool → size headers and body. */
export async function handleCodec(
  service: Service,
  direction: Direction,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const query = new CodecQuery(request, direction, service);
  const outcome = outcomeOf(request);
  outcome.plan = query.plan;
  const upload = new Upload(request, direction, service);
  const transfer = service.admit(reply);
  const open: Open<void> = (filename = query.filename) => {
    const plan = query.planWith(upload.fields);
    const answer = new Answer(transfer, service, plan, query.delivery, () => openingHeaders(plan, codec, filename));
    const codec: Transcoder = transfer.attach(new Transcoder(plan, service, (bytes) => answer.write(bytes)));
    outcome.plan = plan;
    outcome.run = codec;
    const destination: Destination<void> = {
      async write(chunk) {
        await answer.noteInput(chunk);
        await codec.write(chunk);
      },
      async end(lastChunk) {
        query.checkLateFields(upload.fields, plan);
        await answer.noteInput(lastChunk);
        await codec.end(lastChunk);
        await answer.finish(closingHeaders(codec));
      },
    };
    return direction === 'decompress' ? new ReadAhead(destination, service, transfer) : destination;
  };

  try {
    await transfer.run(() => upload.sendTo(open, transfer, query.delivery === 'streamed'));
  } catch (error) {
    // Once the response has begun, the broken connection is the answer.
    if (!reply.sent) throw error;
  }
  return reply;
}
