import { createHash, timingSafeEqual } from 'node:crypto';
import type { onRequestHookHandler } from 'fastify';
import { HuffdError } from '../../codec/errors.js';
import { describeSetting, SETTINGS, type Settings } from '../settings.js';
import { Secret } from './secret.js';

/** The digests of the tokens that are valid now. */
export type Tokens = { value: Buffer[] } | Secret<Buffer[]>;

/** Digests have one length, so comparing them does not even give the token's length away. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function parseTokens([content = '']: string[]): Buffer[] {
  const { kind } = SETTINGS.token;
  const lines = content.split('\n').map((line) => line.trim());
  const bad = lines.findIndex((line) => line !== '' && kind.parse(line) === undefined);
  if (bad >= 0) throw new Error(`line ${bad + 1} is no token, which must be ${kind.expected}.`);
  if (!lines.some(Boolean)) throw new Error('it holds no token.');
  return lines.filter(Boolean).map(digest);
}

export function tokensFrom({ token, tokenFile }: Settings): Tokens | undefined {
  if (tokenFile !== undefined) return new Secret(describeSetting('tokenFile'), [tokenFile], parseTokens);
  return token === undefined ? undefined : { value: [digest(token)] };
}

/** The hooks that guard a route. They run before its body is read. */
export function requireToken(tokens: Tokens | undefined): onRequestHookHandler[] {
  if (!tokens) return [];
  const check: onRequestHookHandler = (request, _reply, done) => {
    const text = /^Bearer +(\S+)$/i.exec(request.raw.headers.authorization ?? '')?.[1];
    const given = text === undefined ? undefined : digest(text);
    if (given && tokens.value.some((valid) => timingSafeEqual(given, valid))) return done();
    const cause = given ? 'The token is wrong.' : 'This service needs a token.';
    done(new HuffdError('unauthorized', `${cause} Send it as "Authorization: Bearer <token>".`));
  };
  return [check];
}
