import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './system.js';

/** A new self-signed certificate for 127.0.0.1, with its key. */
export function certificateFor(name) {
  const cwd = scratchFolder();
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=${name}`;
  execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], { cwd, stdio: 'ignore' });
  return { cert: readFileSync(join(cwd, 'cert'), 'utf8'), key: readFileSync(join(cwd, 'key'), 'utf8') };
}

/** Files as Kubernetes mounts a Secret: links into a folder that is itself a link, and is swapped. */
export function mountSecret(files) {
  const folder = scratchFolder();
  let version = 0;
  function replace(contents) {
    mkdirSync(join(folder, `..${++version}`));
    for (const [name, text] of Object.entries(contents)) writeFileSync(join(folder, `..${version}`, name), text);
    symlinkSync(`..${version}`, join(folder, '..next'));
    renameSync(join(folder, '..next'), join(folder, '..data'));
  }
  replace(files);
  for (const name of Object.keys(files)) symlinkSync(`..data/${name}`, join(folder, name));
  return { replace, pathOf: (name) => join(folder, name) };
}

/** The settings that turn TLS on. */
export function tlsSettings(secret = mountSecret(certificateFor('huffd'))) {
  return { tlsCert: secret.pathOf('cert'), tlsKey: secret.pathOf('key') };
}
