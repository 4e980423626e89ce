// Bodies for the client, as plain JavaScript that runs in Node and in a page alike.

const bytesOf = (text) => new TextEncoder().encode(text);

function inMemory(memory) {
  new Uint8Array(memory).set(bytesOf('DATA'));
  return memory;
}

function webStream(...chunks) {
  return new ReadableStream({
    pull(controller) {
      const chunk = chunks.shift();
      if (chunk instanceof Error) controller.error(chunk);
      else if (chunk === undefined) controller.close();
      else controller.enqueue(chunk);
    },
  });
}

async function* generate(...chunks) {
  yield* chunks;
}

async function* reusingOneBuffer() {
  const buffer = new Uint8Array(1);
  for (const byte of bytesOf('DATA')) yield buffer.fill(byte);
}

/** Each of these makes a body that holds `DATA`. */
export const EXACT = {
  'a string': () => 'DATA',
  'a part of a Uint8Array': () => bytesOf('xDATAx').subarray(1, 5),
  'a DataView': () => new DataView(bytesOf('xDATA').buffer, 1),
  'a Float32Array': () => new Float32Array(bytesOf('DATA').buffer),
  'an ArrayBuffer': () => bytesOf('DATA').buffer,
  'a resizable ArrayBuffer': () => inMemory(new ArrayBuffer(4, { maxByteLength: 8 })),
  'a SharedArrayBuffer': () => inMemory(new SharedArrayBuffer(4)),
  'a view of shared memory': () => new Uint8Array(inMemory(new SharedArrayBuffer(4))),
  'a Blob': () => new Blob(['DA', 'TA']),
  'a File': () => new File(['DATA'], 'a'),
  'a web stream': () => new Blob(['DATA']).stream(),
  'a web stream with empty chunks': () => webStream(bytesOf(''), bytesOf('DA'), bytesOf(''), bytesOf('TA')),
  'an async generator': () => generate(bytesOf('D'), bytesOf(''), 'AT', bytesOf('A').buffer),
  'a generator that uses its buffer again': reusingOneBuffer,
};

export const REFUSED = {
  undefined: () => undefined,
  null: () => null,
  'a number': () => 42,
  'an object': () => ({ name: 'a' }),
  'an array': () => [68, 65],
  'a promise': () => Promise.resolve('DATA'),
  'a form': () => new FormData(),
  'a query': () => new URLSearchParams('a=1'),
  'a generator of numbers': () => generate(bytesOf('DA'), 84, 65),
  'a stream that fails at once': () => webStream(new Error('gone')),
  'a stream that fails late': () => webStream(bytesOf('DA'), bytesOf('TA'), new Error('gone')),
  'a stream that was read from': () => {
    const stream = webStream(bytesOf('DA'), bytesOf('TA'));
    const reader = stream.getReader();
    reader.read().catch(() => {});
    reader.releaseLock();
    return stream;
  },
};

/** For each body, the text that comes back from a round trip, or the code of its error. */
export async function outcomes(client, bodies) {
  const results = {};
  for (const [name, make] of Object.entries(bodies)) {
    results[name] = await client
      .compress(make())
      .then(async ({ body }) => new TextDecoder().decode((await client.decompress(body)).body))
      .catch((error) => error.code ?? String(error));
  }
  return results;
}

export const all = (bodies, outcome) => Object.fromEntries(Object.keys(bodies).map((name) => [name, outcome]));
