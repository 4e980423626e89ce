import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { buildApp } from '../../../src/http/index.js';
import { SERVE } from '../../../src/http/transfer/hosts.js';
import { freeSpentChunks } from '../../../src/http/upload/spent-chunks.js';
import { compressSync } from '../../../src/index.js';
import { longText, MIB } from '../../support/inputs.js';

function requestWith(listeners) {
  const request = new IncomingMessage(new Socket());
  for (let count = 0; count < listeners; count++) request.on('data', () => {});
  return request;
}

it('frees a chunk only if it has memory of its own and one listener', () => {
  const sizeAfter = (chunk, listeners) => {
    freeSpentChunks(() => {}, { request: { raw: requestWith(listeners) }, service: { host: SERVE } })(chunk, false);
    return chunk.length;
  };
  expect(sizeAfter(Buffer.alloc(MIB), 1)).toBe(0);
  expect(sizeAfter(Buffer.alloc(MIB), 2)).toBe(MIB);
  expect(sizeAfter(Buffer.alloc(MIB).subarray(1), 1)).toBe(MIB - 1);
});

it('leaves an injected payload to its owner', async () => {
  const app = buildApp({ logLevel: 'silent' });
  onTestFinished(() => app.close());
  const payload = Buffer.alloc(MIB, longText(MIB));
  const { rawPayload } = await app.inject({ method: 'POST', url: '/compress', payload });
  expect(payload).toBeBytes(longText(MIB));
  expect(rawPayload).toBeBytes(compressSync(payload));
});
