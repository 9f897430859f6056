import { admittedAddressOf } from './identity-rules.js';

describe.each(['https://accounts.google.com', 'accounts.google.com'])('with the issuer %s', (issuer) => {
  test.each([
    ['a@example.com', 'example.com', []],
    ['a@example.com', 'example.com', ['example.com']],
    ['a@secondary.example', 'example.com', []],
    ['a@secondary.example', 'example.com', ['example.com', 'secondary.example']],
    ['a@gmail.com', null, []],
    ['a@googlemail.com', null, []],
    ['a@gmail.com', null, ['example.com', 'gmail.com']],
  ])('%s with hd %s is admitted by the domains %j', (verifiedEmail, hostedDomain, domains) => {
    expect(admittedAddressOf({ issuer, verifiedEmail, hostedDomain }, domains)).toEqual({
      email: verifiedEmail,
    });
  });

  test.each([
    ['a@example.com', null, [], 'sso_personal_account'],
    ['a@example.com', null, ['example.com'], 'sso_personal_account'],
    ['a@notgmail.com', null, [], 'sso_personal_account'],
    ['a@gmail.com.example', null, [], 'sso_personal_account'],
    ['a@example.com', 'other.example', ['example.com'], 'sso_organization_refused'],
    ['a@secondary.example', 'example.com', ['example.com'], 'sso_domain_refused'],
    ['a@gmail.com', null, ['example.com'], 'sso_domain_refused'],
    [null, 'example.com', ['example.com'], 'sso_email_unverified'],
  ])('%s with hd %s is refused by the domains %j: %s', (verifiedEmail, hostedDomain, domains, refusal) => {
    expect(admittedAddressOf({ issuer, verifiedEmail, hostedDomain }, domains)).toEqual({ refusal });
  });
});

test.each([null, 'other.example'])("another provider's hd of %s means nothing", (hostedDomain) => {
  const identity = { issuer: 'https://id.example', verifiedEmail: 'a@example.com', hostedDomain };
  expect(admittedAddressOf(identity, ['example.com'])).toEqual({ email: 'a@example.com' });
});
