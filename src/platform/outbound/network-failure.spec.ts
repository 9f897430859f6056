import { explainNetworkError } from './network-failure.js';

test.each([
  ['ENOTFOUND', 'dns', /spelling/],
  ['EAI_AGAIN', 'dns', /spelling/],
  ['CERT_HAS_EXPIRED', 'tls', /Renew/],
  ['DEPTH_ZERO_SELF_SIGNED_CERT', 'tls', /public authority/],
  ['ERR_TLS_CERT_ALTNAME_INVALID', 'tls', /another name/],
  ['UNABLE_TO_VERIFY_LEAF_SIGNATURE', 'tls', /intermediate/],
  ['ETIMEDOUT', 'timeout', /firewall/],
  ['EHOSTUNREACH', 'connection', /site is up/],
])('%s is %s, with advice and without the original message', (code, expected, advice) => {
  const failure = explainNetworkError(
    Object.assign(new Error('GET /?key=hunter22'), { code }),
    'lamps.example',
  );
  expect(failure).toMatchObject({ code: expected, message: expect.stringMatching(advice) });
  expect(failure.message).toContain('lamps.example');
  expect(failure.message).not.toContain('hunter22');
});
