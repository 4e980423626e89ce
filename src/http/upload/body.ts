// A request's body as a stream of bytes, and the checks that those are all of it, as it was sent.

import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyRequest, onRequestHookHandler } from 'fastify';
import { DigestCheck } from '../digests.js';

const CONTENT_TYPE: unique symbol = Symbol('huffd.contentType');
const digestChecks: WeakMap<FastifyRequest, DigestCheck> = new WeakMap();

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

/** It comes before a `preParsing` hook can change the bytes. Unlike `on`, `prependListener` starts no flow. */
export const watchDigests: onRequestHookHandler = (request, _reply, done) => {
  const check = DigestCheck.of((name) => request.raw.headers[name]);
  if (check) {
    digestChecks.set(request, check);
    request.raw.prependListener('data', (chunk) => check.update(chunk));
  }
  done();
};

export function bodyOf({ body }: FastifyRequest): Readable {
  if (!(body instanceof Readable)) throw new Error('A hook of the host app has replaced the body with no stream.');
  if (body.readableDidRead || body.readableEncoding) {
    throw new Error('A hook of the host app has read the body already.');
  }
  return body;
}

/** Every body passes this before the codec may finish. A host's own stream may be of any size. */
export function checkBody(request: FastifyRequest, size: number): void {
  const { body, raw } = request;
  if (body === raw && (size !== Number(raw.headers['content-length'] ?? size) || raw.readableLength > 0)) {
    throw new Error(`${size} bytes of the body were taken, and those are not all of it.`);
  }
  digestChecks.get(request)?.check((name) => raw.trailers?.[name]);
}
