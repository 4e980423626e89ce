// Seeded data for the benchmarks and the tests, so that neither needs files from elsewhere.

/** Xorshift, as numbers from 0 up to but not including 1. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function noise(size: number, seed: number = 1): Buffer {
  const random = seededRandom(seed);
  const words = Uint32Array.from({ length: Math.ceil(size / 4) }, () => random() * 2 ** 32);
  return Buffer.from(words.buffer, 0, size);
}

const LETTERS: string = 'etaoinshrdlcumwfgypbvkjxqz';
const VOCABULARY_SIZE: number = 4000;

/** Made-up sentences with the skewed letters and the repeated words of a natural language. */
export function prose(size: number, seed: number = 1): Buffer {
  const random = seededRandom(seed);
  const letter = (): string => LETTERS.charAt(Math.floor(random() ** 1.9 * LETTERS.length));
  const words = Array.from({ length: VOCABULARY_SIZE }, (_, rank) =>
    Array.from({ length: 2 + Math.floor(random() * Math.log2(rank + 2) * 0.7) }, letter).join(''),
  );
  const word = (): string => words[Math.floor(VOCABULARY_SIZE ** random()) - 1] ?? '';

  const text = Buffer.alloc(size);
  for (let at = 0; at < size; ) {
    const sentence = Array.from({ length: 4 + Math.floor(random() * 14) }, word).join(' ');
    at += text.write(`${sentence.charAt(0).toUpperCase()}${sentence.slice(1)}${random() < 0.2 ? '.\n' : '. '}`, at);
  }
  return text;
}

/** Repetitive at every scale, which takes a suffix sort to its deepest recursion. */
export function fibonacciWord(size: number): Buffer {
  let [shorter, longer] = ['a', 'ab'];
  while (longer.length < size) [shorter, longer] = [longer, longer + shorter];
  return Buffer.from(longer.slice(0, size));
}

/** Normally distributed, with the spread of freshly initialised model weights. */
function weights(count: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return Float64Array.from({ length: count }, () => 0.02 * normal());
}

export function float64(size: number, seed: number = 1): Buffer {
  return Buffer.from(weights(Math.ceil(size / 8), seed).buffer, 0, size);
}

export function float32(size: number, seed: number = 1): Buffer {
  return Buffer.from(Float32Array.from(weights(Math.ceil(size / 4), seed)).buffer, 0, size);
}

export function bfloat16(size: number, seed: number = 1): Buffer {
  const singles = new Uint32Array(float32(4 * Math.ceil(size / 2), seed).buffer);
  return Buffer.from(Uint16Array.from(singles, (bits) => bits >>> 16).buffer, 0, size);
}

/** Lines of JSON, as a service might log them. */
export function jsonRecords(size: number, seed: number = 1): Buffer {
  const random = seededRandom(seed);
  const words = prose(2000, seed).toString().split(/\W+/);
  const pick = <T>(choices: T[]): T | undefined => choices[Math.floor(random() ** 2 * choices.length)];
  const text = Buffer.alloc(size);
  for (let at = 0, time = 1.7e12; at < size; time += Math.floor(random() * 900)) {
    const request = { method: pick(['GET', 'POST', 'PUT']), path: `/${pick(words)}/${Math.floor(random() * 1e4)}` };
    const line = {
      time,
      ...request,
      status: pick([200, 200, 404, 500]),
      user: pick(words),
      ms: (random() * 99).toFixed(1),
    };
    at += text.write(`${JSON.stringify(line)}\n`, at);
  }
  return text;
}

export interface SeriesShape {
  /** Words in a record, each a series of its own. */
  channels?: number;
  wordSize?: number;
  isBigEndian?: boolean;
  /** The largest random step. */
  step?: number;
  /** Whether the step changes a value's slope, rather than the value. */
  isSmooth?: boolean;
  seed?: number;
}

/** Random walks from anywhere in the words' range, so that some wrap around. */
export function series(size: number, shape: SeriesShape = {}): Buffer {
  const { channels = 1, wordSize = 2, isBigEndian = false, step = 40, isSmooth = false, seed = 1 } = shape;
  const random = seededRandom(seed);
  const walks = Array.from({ length: channels }, (_, index) => ({
    value: noise(8, seed + index).readBigInt64LE(),
    slope: 0,
  }));
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size; ) {
    for (const walk of walks) {
      walk.slope = (isSmooth ? walk.slope : 0) + Math.round((random() - random()) * step);
      walk.value += BigInt(walk.slope);
      for (let digit = 0; digit < wordSize; digit++) {
        bytes[at + (isBigEndian ? wordSize - 1 - digit : digit)] = Number((walk.value >> BigInt(8 * digit)) & 0xffn);
      }
      at += wordSize;
    }
  }
  return bytes;
}

/** 16-bit heights whose rows resemble the row before. */
export function terrain(width: number, height: number, seed: number = 1): Buffer {
  const random = seededRandom(seed);
  const row = new Int16Array(Uint8Array.from(series(2 * width, { step: 300, seed })).buffer);
  const nextRow = (): Buffer => {
    for (const [x, value] of row.entries()) row[x] = value + Math.round((random() - random()) * 4);
    return Buffer.from(row.slice().buffer);
  };
  return Buffer.concat(Array.from({ length: height }, nextRow));
}
