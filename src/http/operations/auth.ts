import { createHash, timingSafeEqual } from 'node:crypto';
import type { onRequestHookHandler } from 'fastify';
import { HuffdError } from '../../codec/errors.js';

/** Digests have one length, so comparing them does not even give the token's length away. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** The hooks that guard a route. They run before its body is read. */
export function requireToken(token: string | undefined): onRequestHookHandler[] {
  if (token === undefined) return [];
  const expected = digest(token);
  const check: onRequestHookHandler = (request, _reply, done) => {
    const given = /^Bearer +(\S+)$/i.exec(request.raw.headers.authorization ?? '')?.[1];
    if (given !== undefined && timingSafeEqual(digest(given), expected)) return done();
    const cause = given === undefined ? 'This service needs a token.' : 'The token is wrong.';
    done(new HuffdError('unauthorized', `${cause} Send it as "Authorization: Bearer <token>".`));
  };
  return [check];
}
