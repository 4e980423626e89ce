import { createPrivateKey } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { buildApp } from '../../../src/http/index.js';
import { compressSync } from '../../../src/index.js';
import { certificateFor, mountSecret, tlsSettings } from '../../support/certificates.js';
import { longText, MIB } from '../../support/inputs.js';
import {
  expectIdle,
  expectProblem,
  openSocket,
  requestHead,
  startService,
  startUpload,
} from '../../support/service.js';
import { startProcess } from '../../support/system.js';

const text = longText(3 * MIB);
const warnings = (logs) => logs.filter(({ level }) => level === 40);

describe('a token file', () => {
  async function startWith(tokens) {
    const secret = mountSecret({ tokens });
    const started = await startService({ tokenFile: secret.pathOf('tokens') });
    const statusWith = async (token) =>
      (await started.post('/compress', 'x').set('Authorization', `Bearer ${token}`)).status;
    return { ...started, secret, statuses: (...tokens) => Promise.all(tokens.map(statusWith)) };
  }

  it('admits each of its lines, and is replaced without dropping a transfer', async () => {
    const { url, secret, statuses, logs } = await startWith('\ufeffold\r\n\n  both \n');
    expect(await statuses('old', 'both', 'new', '')).toEqual([200, 200, 401, 401]);
    const client = await openSocket(url);
    await client.send(`${requestHead('/compress', { 'Content-Length': 4, Authorization: 'Bearer old' })}DA`);

    secret.replace({ tokens: 'both\nnew' });
    await expect.poll(() => statuses('old', 'both', 'new')).toEqual([401, 200, 200]);
    await client.send('TA');
    expect((await client.receive()).body).toBeBytes(compressSync('DATA'));
    expect(JSON.stringify(logs)).not.toMatch(/\bboth\b/);
  });

  it('keeps its last good tokens while it is empty, invalid or gone', { tags: 'sweep' }, async () => {
    const { secret, statuses, logs } = await startWith('good');
    for (const [index, files] of [{ tokens: '\n' }, { tokens: 'new\ntop secret' }, {}].entries()) {
      secret.replace(files);
      await expect.poll(() => warnings(logs)).toHaveLength(index + 1);
      expect(await statuses('good', 'new', '')).toEqual([200, 401, 401]);
    }
    expect(warnings(logs)[1]).toMatchObject({ setting: expect.stringContaining('HUFFD_TOKEN_FILE'), fault: /line 2/ });
    expect(JSON.stringify(logs)).not.toContain('top secret');
  });
});

it.each([
  [/HUFFD_TOKEN_FILE.*no token/, (pathOf) => ({ tokenFile: pathOf('empty') })],
  [/HUFFD_TOKEN_FILE.*ENOENT/, (pathOf) => ({ tokenFile: pathOf('missing') })],
  [/HUFFD_TOKEN .*HUFFD_TOKEN_FILE.*not both/, (pathOf) => ({ token: 't', tokenFile: pathOf('empty') })],
  [/both HUFFD_TLS_CERT.*HUFFD_TLS_KEY/, (pathOf) => ({ tlsCert: pathOf('cert') })],
  [/HUFFD_TLS_CERT.*no PEM certificate/, (pathOf) => ({ tlsCert: pathOf('empty'), tlsKey: pathOf('key') })],
  [/HUFFD_TLS_KEY.*no PEM private key/, (pathOf) => ({ tlsCert: pathOf('cert'), tlsKey: pathOf('cert') })],
  [/HUFFD_TLS_KEY.*does not belong/, (pathOf) => ({ tlsCert: pathOf('cert'), tlsKey: pathOf('other') })],
])('the start stops with %s', (message, settingsFor) => {
  const { pathOf } = mountSecret({ ...certificateFor('a'), other: certificateFor('b').key, empty: '' });
  expect(() => buildApp(settingsFor(pathOf))).toThrow(message);
});

describe('over TLS', () => {
  it('a new certificate takes over with no dropped transfer, and a bad one does not', { tags: 'sweep' }, async () => {
    const [first, second] = [certificateFor('first'), certificateFor('second')];
    const secret = mountSecret(first);
    const { url, logs } = await startService(tlsSettings(secret));
    const nameShown = async () => (await openSocket(url)).socket.getPeerCertificate().subject.CN;
    const upload = await startUpload(url, '/compress', text, MIB);

    secret.replace({ cert: second.cert, key: first.key });
    await expect.poll(() => warnings(logs)).toHaveLength(1);
    expect(await nameShown()).toBe('first');
    secret.replace(second);
    await expect.poll(nameShown, { interval: 200 }).toBe('second');
    expect((await upload.finish()).body).toBeBytes(compressSync(text));
  });

  it('a stalled handshake, upload or download is cut', async () => {
    const { url, service, logs } = await startService({ ...tlsSettings(), idleTimeout: 0.5 });
    const silent = connect(Number(new URL(url).port), '127.0.0.1').resume();
    const closed = once(silent, 'close');
    expectProblem(await (await startUpload(url, '/compress', text, 5000)).receive(), 408, 'request_timeout');
    const zeros = compressSync(Buffer.alloc(48 * MIB));
    await startUpload(url, '/decompress', zeros, zeros.length);
    await expect.poll(() => logs.at(-1)).toMatchObject({ path: '/decompress', code: 'request_timeout' });
    await Promise.all([closed, expectIdle(service)]);
  });

  it('a refusal comes before the upload is invited, or can be read after it', async () => {
    const { url } = await startService({ ...tlsSettings(), maxSize: '1MiB' });
    const polite = await openSocket(url);
    await polite.send(requestHead('/compress', { 'Content-Length': 2 * MIB, Expect: '100-continue' }));
    expectProblem(await polite.receive(), 413, 'too_large');
    const large = longText(24 * MIB);
    expectProblem(await (await startUpload(url, '/compress', large, large.length)).receive(), 413, 'too_large');
  });

  it('a client may close its sending side and still be answered', async () => {
    const client = await startUpload((await startService(tlsSettings())).url, '/compress', text, text.length);
    client.socket.end();
    expect((await client.receive()).body).toBeBytes(compressSync(text));
  });

  it('SIGTERM lets a transfer finish, and does not wait for a handshake', async () => {
    const { tlsCert, tlsKey } = tlsSettings();
    const { url, child, lines, exited } = await startProcess({
      HUFFD_TLS_CERT: tlsCert,
      HUFFD_TLS_KEY: tlsKey,
      HUFFD_IDLE_TIMEOUT: '9999',
    });
    const silent = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
    onTestFinished(() => silent.destroy());
    const upload = await openSocket(url);
    await upload.send(requestHead('/compress', { 'Content-Length': text.length, Expect: '100-continue' }));
    expect((await upload.receive()).status).toBe(100);
    child.kill('SIGTERM');
    await expect.poll(() => lines.join()).toMatch(/shutting down/);
    await upload.send(text);
    expect((await upload.receive()).body).toBeBytes(compressSync(text));
    expect(await exited).toBe(0);
  });
});

it.each(['pkcs8', 'sec1'])('an encrypted %s key is called that', (type) => {
  const { cert, key } = certificateFor('huffd');
  const locked = createPrivateKey(key).export({ type, format: 'pem', cipher: 'aes-128-cbc', passphrase: 'sesame' });
  expect(() => buildApp(tlsSettings(mountSecret({ cert, key: locked })))).toThrow(/the key is encrypted/);
});
