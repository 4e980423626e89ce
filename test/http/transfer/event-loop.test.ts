import { expect, it, vi } from 'vitest';
import { nameColumns } from '../../../src/analysis/column-names.js';
import { ownKernel } from '../../../src/codec/kernel.js';
import { compressSync } from '../../../src/index.js';
import { MIB } from '../../support/inputs.js';
import { startService } from '../../support/service.js';

const table = `id,town\n${Array.from({ length: 400 }, (_, row) => `${1000 + 7 * row},${['Oslo', 'Lima'][row % 2]}\n`).join('')}`;
const packed = compressSync(table, { level: 'compact' });

it.each([
  ['/compress?level=compact', table, 'encodeHuff'],
  ['/compress?level=best&format=gzip', table.slice(0, 500), 'encodeDeflate'],
  ['/decompress', packed, 'decodeHuff'],
  ['/inspect', packed, 'reportColumns'],
])('%s leaves a job whose time its size does not tell to a worker, however small', async (path, body, type) => {
  const { post, service } = await startService();
  const [submit, decodeHere] = [vi.spyOn(service.pool, 'submit'), vi.spyOn(ownKernel(), 'decodeBlock')];
  expect((await post(path, Buffer.from(body))).status).toBe(200);
  expect(submit.mock.calls.map(([job]) => job.task.type)).toContain(type);
  expect(decodeHere).not.toHaveBeenCalled();
});

it('naming a thousand columns of one long line decodes less text than the block holds', () => {
  const text = Buffer.from(`${'x'.repeat(1023)},`.repeat(1024));
  const offsets = Array.from({ length: 1023 }, (_, column) => 1024 * column);
  const decode = vi.spyOn(TextDecoder.prototype, 'decode');
  nameColumns(text, offsets, true);
  expect(decode.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0)).toBeLessThan(MIB);
});
