import { createPrivateKey, X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { describeSetting, type Settings } from '../settings.js';
import { Secret } from './secret.js';

export interface Credentials {
  cert: string;
  key: string;
}

/** Node itself would take an empty file, or a key of another type, and then fail every handshake. */
function parseCredentials([cert = '', key = '']: string[]): Credentials {
  if (!cert.includes('-----BEGIN')) throw new Error('the certificate file holds no PEM certificate.');
  if (!key.includes('PRIVATE KEY-----')) throw new Error('the key file holds no PEM private key.');
  if (/BEGIN ENCRYPTED PRIVATE KEY|Proc-Type: 4,ENCRYPTED/.test(key)) {
    throw new Error('the key is encrypted. Take its passphrase off with openssl pkey -in KEY -out PLAIN.');
  }
  if (!new X509Certificate(cert).checkPrivateKey(createPrivateKey({ key, passphrase: '' }))) {
    throw new Error('the key does not belong to the certificate.');
  }
  createSecureContext({ cert, key });
  return { cert, key };
}

export function credentialsFrom({ tlsCert, tlsKey }: Settings): Secret<Credentials> | undefined {
  if (tlsCert === undefined || tlsKey === undefined) return undefined;
  return new Secret(
    `${describeSetting('tlsCert')} with ${describeSetting('tlsKey')}`,
    [tlsCert, tlsKey],
    parseCredentials,
  );
}
