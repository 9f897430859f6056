import { ReadFailure } from '../../format/failure.js';
import { BLOCKED_ADDRESS, MAX_HEADER_KIB } from './outbound-client.js';
import { PROXY_FAILED } from './proxy.js';

const CERTIFICATE_ADVICE: Record<string, string> = {
  CERT_HAS_EXPIRED: 'Its certificate has expired. Renew it.',
  ERR_TLS_CERT_ALTNAME_INVALID:
    'Its certificate is for another name. Use that name in the URL, or add this one to it.',
  UNABLE_TO_VERIFY_LEAF_SIGNATURE:
    'Its certificate chain is incomplete. Serve the intermediate certificates too.',
  EPROTO: 'It did not answer in TLS. Check the port, and whether the URL should start with http://.',
};

/** Turns a network error into words that a site's owner can act on. Its message is not used: it may hold the URL. */
export function explainNetworkError(error: unknown, host: string): ReadFailure {
  const code = error instanceof Error && 'code' in error ? String(error.code) : 'unknown';

  if (code === BLOCKED_ADDRESS) {
    return new ReadFailure(
      'blocked_address',
      `${host} is a private, loopback or link-local address, which Copper does not contact. Use a public address, or ask the operator to add its range to COPPER_ALLOWED_NETWORKS.`,
    );
  }
  if (code === PROXY_FAILED) {
    return new ReadFailure(
      'connection',
      `The proxy through which Copper reaches ${host} ${(error as Error).message}. Check that the site is up, or ask the operator to check HTTPS_PROXY and HTTP_PROXY.`,
    );
  }
  if (code === 'HPE_HEADER_OVERFLOW') {
    return new ReadFailure(
      'too_large',
      `${host} sent more than ${MAX_HEADER_KIB} KiB of headers. Send fewer for this path.`,
    );
  }
  if (/^(?:ENOTFOUND|ENODATA|ESERVFAIL|EAI_)/.test(code)) {
    return new ReadFailure(
      'dns',
      `The name ${host} could not be resolved. Check its spelling and its DNS records.`,
    );
  }
  if (/CERT|_TLS_|_SSL_|^EPROTO$|^UNABLE_TO_|^INVALID_(?:CA|PURPOSE)$/.test(code)) {
    const advice = CERTIFICATE_ADVICE[code] ?? 'Serve a valid certificate from a public authority.';
    return new ReadFailure('tls', `No secure connection to ${host} could be made (${code}). ${advice}`);
  }
  if (/^(?:Z_|ERR__ERROR_)/.test(code)) {
    return new ReadFailure(
      'not_json',
      'The reply is not compressed as its Content-Encoding says. Check the server and its proxy.',
    );
  }
  if (code === 'ETIMEDOUT') {
    return new ReadFailure('timeout', `${host} did not accept the connection in time. Check its firewall.`);
  }
  const what =
    code === 'ECONNREFUSED' ? `${host} refused the connection` : `The connection to ${host} failed (${code})`;
  return new ReadFailure(
    'connection',
    `${what}. Check that the site is up, and that the URL's port is right.`,
  );
}
