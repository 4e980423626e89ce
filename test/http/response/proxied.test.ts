import { expect, it } from 'vitest';
import { compressSync } from '../../../src/index.js';
import { flipped, longText, MIB } from '../../support/inputs.js';
import { exchange, expectProblem, openSocket, startService } from '../../support/service.js';

const text = longText(3 * MIB);
const packed = compressSync(text);

it.each(['Via', 'Forwarded', 'X-Forwarded-For', 'X-Forwarded-Proto'])(
  'stream=true is spooled after %s',
  async (name) => {
    const url = `${(await startService()).url}/decompress?stream=true`;
    const { body, headers, trailers } = await exchange(url, packed, { [name]: 'proxy' });
    expect(body).toBeBytes(text);
    for (const fields of [headers, trailers]) expect(fields['x-original-size']).toBe(String(text.length));
    expectProblem(
      await exchange(url, flipped(packed, 8 * packed.length - 99), { [name]: 'proxy' }),
      422,
      'corrupt_input',
    );
  },
);

it('streams through a proxy that the settings trust', async () => {
  const { url } = await startService({ proxyStreams: true });
  const { headers, trailers } = await exchange(`${url}/compress?stream=true`, text, { Via: '1.1 proxy' });
  expect([headers['x-original-size'], trailers['x-original-size']]).toEqual([undefined, String(text.length)]);
});

it('gives a proxy that speaks HTTP/1.0 a length instead of trailers', async () => {
  const client = await openSocket((await startService()).url);
  await client.send('POST /compress?stream=true HTTP/1.0\r\nVia: 1.0 proxy\r\nContent-Length: 4\r\n\r\nDATA');
  expect((await client.receive()).body).toBeBytes(compressSync('DATA'));
});
