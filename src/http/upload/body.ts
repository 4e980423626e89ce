// A request's body as a stream of bytes, and the checks that those are all of it, as it was sent.

import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { NO_BYTES } from '../../codec/bytes/memory.js';
import { invalid, messageOf } from '../../codec/errors.js';
import { FREE_NESTED_SIZE, MAX_NESTED_RATIO } from '../../engine/nesting.js';
import { pace } from '../../engine/scheduling.js';
import { after, type Sink } from '../../engine/sink.js';
import type { Stage, Transfer } from '../transfer/transfer.js';
import { inviteBody } from './expect.js';
import { checkNoneDropped } from './headers.js';

const CONTENT_TYPE: unique symbol = Symbol('huffd.contentType');

/**
 * Makes `request.body` the stream that the last `preParsing` hook returned. Fastify refuses a Content-Type that is
 * not well formed, but a raw body's type does not matter. So the header is hidden while Fastify picks a parser.
 */
export function leaveBodiesUnparsed(app: FastifyInstance): void {
  app.decorateRequest(CONTENT_TYPE, undefined);
  app.addHook('preParsing', (request, _reply, body, done) => {
    request.setDecorator(CONTENT_TYPE, request.raw.headers['content-type']);
    request.raw.headers['content-type'] = 'application/octet-stream';
    done(null, body);
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/octet-stream', (request, body, done) => {
    request.raw.headers['content-type'] = request.getDecorator(CONTENT_TYPE);
    done(null, body);
  });
}

/** Holds a body to its length before the last stages may finish. A host's stream may have any length. */
export const checkLength: Stage = (next, { request }) => {
  const { body, raw } = request;
  let size = 0;
  return (bytes, isLast) => {
    size += bytes.length;
    if (!isLast) return next(bytes, false);
    if (body === raw && (size !== Number(raw.headers['content-length'] ?? size) || raw.readableLength > 0)) {
      throw new Error(`${size} bytes of the body were taken, and those are not all of it.`);
    }
    checkNoneDropped(raw.rawTrailers ?? [], request.server.server);
    return next(bytes, true);
  };
};

/** Each byte that is sent allows the request's decoders to read more. */
export const limitNesting: Stage = (next, { activity }) => {
  activity.decodableBytes = FREE_NESTED_SIZE;
  return (bytes, isLast) => {
    activity.decodableBytes += MAX_NESTED_RATIO * bytes.length;
    return next(bytes, isLast);
  };
};

/** Holds the body back until there is room for the decoders that come before the request's own coder. */
export function awaitDecoders(count: number): Stage {
  return (next, transfer) => {
    let write: Sink = (bytes, isLast) => {
      write = next;
      // A pipelined request must not hold what the one before it waits for.
      const turn = after(transfer.awaitTurn(), () => transfer.service.turns.take(count, transfer));
      return after(turn, () => next(bytes, isLast));
    };
    return (bytes, isLast) => write(bytes, isLast);
  };
}

/** Shares the event loop among uploads. */
export const paceBody: Stage = (next) => (bytes, isLast) => after(pace(bytes.length), () => next(bytes, isLast));

/** Unlike `pipeline`, it never destroys the body: a request that has failed still needs its socket to hear why. */
export function readBody(transfer: Transfer, sink: Sink): Promise<void> {
  const { body } = transfer.request;
  if (!(body instanceof Readable)) throw new Error('A hook of the host app has replaced the body with no stream.');
  if (body.readableDidRead || body.readableEncoding)
    throw new Error('A hook of the host app has read the body already.');
  inviteBody(transfer.reply.raw);

  let writing: Promise<unknown> = Promise.resolve();
  const onData = (chunk: Uint8Array | string): void => {
    try {
      const pending = sink(Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk), false);
      if (!pending) return;
      body.pause();
      writing = pending.then(() => body.resume(), transfer.end);
    } catch (error) {
      transfer.end(error as Error);
    }
  };
  const onError = (cause: unknown = body.errored ?? 'it was closed'): void => {
    if (!body.readableEnded) transfer.end(invalid(`The body ends too early (${messageOf(cause)}).`));
  };
  const ended = new Promise((resolve) => (body.readableEnded ? resolve(true) : body.on('end', resolve)));
  body
    .on('data', onData)
    .on('error', onError)
    .on('close', () => onError())
    .resume();
  transfer.onEnd(() => body.off('data', onData));
  if (body.destroyed) onError();
  return ended
    .then(() => writing)
    .then(() => (transfer.endReason ? Promise.reject(transfer.endReason) : sink(NO_BYTES, true)));
}
