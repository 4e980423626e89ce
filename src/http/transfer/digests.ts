// `Content-Digest`, `Repr-Digest` and `Want-Content-Digest` (RFC 9530), and the older `Content-MD5`.

import { createHash, type Hash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { type Dictionary, parseDictionary } from 'structured-headers';
import { HuffdError, invalid, messageOf } from '../../codec/errors.js';
import type { Stage } from './transfer.js';

/** In the order in which a response prefers them. */
const ALGORITHMS = ['sha-256', 'sha-512'] as const;

/** Takes a header's name in lower case. */
type HeaderOf = (name: string) => string | string[] | undefined;

/** A body is always a whole representation here, so all three cover the same bytes. */
const DIGEST_HEADERS = ['Content-MD5', 'Content-Digest', 'Repr-Digest'] as const;

interface Digest {
  header: string;
  algorithm: string;
  value: Buffer;
}

/** Digests by other algorithms are ignored. */
function parseDigests(header: string, text: string): Digest[] {
  if (header === 'Content-MD5' && text) {
    // RFC 1864 asks for Base64, but many clients send hexadecimal.
    return [{ header, algorithm: 'md5', value: Buffer.from(text, /^[\da-f]{32}$/i.test(text) ? 'hex' : 'base64') }];
  }
  if (!/sha-(256|512)/i.test(text)) return [];
  try {
    const members = parseDictionary(text);
    return ALGORITHMS.filter((algorithm) => members.has(algorithm)).map((algorithm) => {
      const [value] = members.get(algorithm) ?? [];
      if (!(value instanceof ArrayBuffer)) throw new Error('its value is not between colons');
      return { header, algorithm, value: Buffer.from(value) };
    });
  } catch (error) {
    throw invalid(`The ${header} cannot be read (${messageOf(error)}). Write it as sha-256=:BASE64:.`);
  }
}

function statedDigests(headerOf: HeaderOf): Digest[] {
  return DIGEST_HEADERS.flatMap((header) => parseDigests(header, String(headerOf(header.toLowerCase()) ?? '').trim()));
}

/** Holds some content to the digests that came with it. */
export class DigestCheck {
  readonly #stated: Digest[];
  readonly #hashes: Map<string, Hash>;

  private constructor(stated: Digest[], algorithms: string[]) {
    this.#stated = stated;
    this.#hashes = new Map(algorithms.map((algorithm) => [algorithm, createHash(algorithm)]));
  }

  /** Nothing, if the headers neither state a digest nor announce one as a trailer. */
  static of(headerOf: HeaderOf): DigestCheck | undefined {
    if (!headerOf('content-digest') && !headerOf('content-md5') && !headerOf('repr-digest') && !headerOf('trailer'))
      return undefined;
    const stated = statedDigests(headerOf);
    const mayComeLater = /(content|repr)-digest|content-md5/i.test(String(headerOf('trailer')));
    return new DigestCheck(stated, mayComeLater ? [...ALGORITHMS, 'md5'] : stated.map(({ algorithm }) => algorithm));
  }

  update(bytes: Uint8Array): void {
    for (const hash of this.#hashes.values()) hash.update(bytes);
  }

  check(trailerOf: HeaderOf = () => undefined): void {
    for (const { header, algorithm, value } of [...this.#stated, ...statedDigests(trailerOf)]) {
      const actual = this.#hashes.get(algorithm)?.copy().digest();
      if (!actual || actual.equals(value)) continue;
      throw new HuffdError(
        'digest_mismatch',
        `The ${algorithm} of what arrived is ${actual.toString('base64')}, which is not what its ${header} says. ` +
          "Send it again. A request's digest covers its whole body, with any multipart framing.",
      );
    }
  }
}

/** A wish that cannot be read is still a wish for a digest. */
function preferencesIn(text: string): Dictionary {
  try {
    return parseDictionary(text);
  } catch {
    return new Map();
  }
}

/** The digest of a response. */
export class ResponseDigest {
  readonly #algorithm: string;
  readonly #hash: Hash;

  private constructor(algorithm: string) {
    this.#algorithm = algorithm;
    this.#hash = createHash(algorithm);
  }

  /** By the algorithm that the request weighs highest. A weight of zero rules one out. */
  static wantedBy({ raw }: FastifyRequest): ResponseDigest | undefined {
    const wish = raw.headers['want-content-digest'];
    if (wish === undefined) return undefined;
    const preferences = preferencesIn(String(wish));
    const weightOf = (algorithm: string): number => Number(preferences.get(algorithm)?.[0] ?? Number.MIN_VALUE);
    const [best] = ALGORITHMS.filter((name) => weightOf(name) !== 0).sort((a, b) => weightOf(b) - weightOf(a));
    return best && new ResponseDigest(best);
  }

  readonly stage: Stage = (next) => (bytes, isLast) => {
    this.#hash.update(bytes);
    return next(bytes, isLast);
  };

  /** Of the bytes that have passed its stage so far, and this text. */
  header(text: string = ''): Record<string, string> {
    return { 'content-digest': `${this.#algorithm}=:${this.#hash.copy().update(text).digest('base64')}:` };
  }
}
