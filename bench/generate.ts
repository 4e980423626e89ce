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
