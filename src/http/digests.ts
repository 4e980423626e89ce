// `Content-Digest` and `Want-Content-Digest` (RFC 9530), and the older `Content-MD5`.

import { createHash, type Hash } from 'node:crypto';
import { type Dictionary, parseDictionary } from 'structured-headers';
import { HuffdError, invalid, messageOf } from '../codec/errors.js';

/** In the order in which an answer prefers them. */
const ALGORITHMS = ['sha-256', 'sha-512'] as const;

/** Takes a header's name in lower case. */
type HeaderOf = (name: string) => string | string[] | undefined;

/** Each digest by its algorithm. Those of other algorithms are ignored. */
function statedDigests(headerOf: HeaderOf): Map<string, Buffer> {
  const digests = new Map<string, Buffer>();
  const md5 = String(headerOf('content-md5') ?? '').trim();
  // RFC 1864 asks for Base64, but many clients send hexadecimal.
  if (md5) digests.set('md5', Buffer.from(md5, /^[\da-f]{32}$/i.test(md5) ? 'hex' : 'base64'));

  const text = String(headerOf('content-digest') ?? '').trim();
  if (!/sha-(256|512)/i.test(text)) return digests;
  try {
    const members = parseDictionary(text);
    for (const algorithm of ALGORITHMS) {
      const [value] = members.get(algorithm) ?? [];
      if (value instanceof ArrayBuffer) digests.set(algorithm, Buffer.from(value));
      else if (value !== undefined) throw new Error('its value is not between colons');
    }
    return digests;
  } catch (error) {
    throw invalid(`The Content-Digest cannot be read (${messageOf(error)}). Write it as sha-256=:BASE64:.`);
  }
}

/** Holds some content to the digests that came with it. */
export class DigestCheck {
  readonly #stated: Map<string, Buffer>;
  readonly #hashes: Map<string, Hash>;

  private constructor(stated: Map<string, Buffer>, algorithms: string[]) {
    this.#stated = stated;
    this.#hashes = new Map(algorithms.map((algorithm) => [algorithm, createHash(algorithm)]));
  }

  /** Nothing, if the headers neither state a digest nor announce one as a trailer. */
  static of(headerOf: HeaderOf): DigestCheck | undefined {
    if (!headerOf('content-digest') && !headerOf('content-md5') && !headerOf('trailer')) return undefined;
    const stated = statedDigests(headerOf);
    const mayComeLater = /content-(digest|md5)/i.test(String(headerOf('trailer')));
    return new DigestCheck(stated, mayComeLater ? [...ALGORITHMS, 'md5'] : [...stated.keys()]);
  }

  update(bytes: Uint8Array): void {
    for (const hash of this.#hashes.values()) hash.update(bytes);
  }

  check(trailerOf: HeaderOf = () => undefined): void {
    for (const [algorithm, stated] of [...this.#stated, ...statedDigests(trailerOf)]) {
      const actual = this.#hashes.get(algorithm)?.copy().digest();
      if (!actual || actual.equals(stated)) continue;
      const header = algorithm === 'md5' ? 'Content-MD5' : 'Content-Digest';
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

/** The digest of an answer. */
export class AnswerDigest {
  readonly #algorithm: string;
  readonly #hash: Hash;

  private constructor(algorithm: string) {
    this.#algorithm = algorithm;
    this.#hash = createHash(algorithm);
  }

  /** By the algorithm that the request weighs highest. A weight of zero rules one out. */
  static wantedBy(headerOf: HeaderOf): AnswerDigest | undefined {
    const wish = headerOf('want-content-digest');
    if (wish === undefined) return undefined;
    const preferences = preferencesIn(String(wish));
    const weightOf = (algorithm: string): number => Number(preferences.get(algorithm)?.[0] ?? Number.MIN_VALUE);
    const [best] = ALGORITHMS.filter((name) => weightOf(name) !== 0).sort((a, b) => weightOf(b) - weightOf(a));
    return best && new AnswerDigest(best);
  }

  update(bytes: Uint8Array | string): this {
    this.#hash.update(bytes);
    return this;
  }

  finish(): Record<string, string> {
    return { 'content-digest': `${this.#algorithm}=:${this.#hash.digest('base64')}:` };
  }
}
