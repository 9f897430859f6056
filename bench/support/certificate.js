import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/**
 * Makes a certificate for loopback, and gives the variables with which a process trusts it and finds its key.
 * @param {string} folder
 */
export function makeCertificate(folder) {
  const certFile = join(folder, 'cert.pem');
  const keyFile = join(folder, 'key.pem');
  const options = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=bench'.split(
    ' ',
  );
  const files = ['-out', certFile, '-keyout', keyFile];
  execFileSync('openssl', [...options, '-addext', 'subjectAltName=IP:127.0.0.1', ...files], {
    stdio: 'pipe',
  });
  return { NODE_EXTRA_CA_CERTS: certFile, BENCH_TLS_KEY: keyFile };
}
