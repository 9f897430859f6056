import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './processes.js';

/** A new self-signed certificate. A process trusts it if NODE_EXTRA_CA_CERTS names `certFile`. */
export function selfSigned(...names) {
  const folder = scratchFolder();
  const certFile = join(folder, 'cert.pem');
  const keyFile = join(folder, 'key.pem');
  const options = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test'.split(
    ' ',
  );
  const subject = `subjectAltName=${names.map((name) => `DNS:${name}`)}`;
  execFileSync('openssl', [...options, '-addext', subject, '-out', certFile, '-keyout', keyFile], {
    stdio: 'pipe',
  });
  return { certFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
}
