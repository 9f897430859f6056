import { isAddressAllowed, parseNetwork } from './address-policy.js';

test.each(
  `127.0.0.1 127.9.9.9 0.0.0.0 10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 169.254.169.254 100.64.0.1 192.0.0.1
  198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 fe80::1 fc00::1 fd00:ec2::254 fec0::1 ff02::1 ::ffff:10.0.0.1
  ::ffff:7f00:1 ::7f00:1 64:ff9b::a00:1 64:ff9b:1::1 2002:7f00:1:: 2001::1 not-an-address`.split(/\s+/),
)('%s is refused', (address) => expect(isAddressAllowed(address, [])).toBe(false));

test.each(['93.184.215.14', '172.32.0.1', '100.128.0.1', '2606:4700::1', '::ffff:93.184.215.14'])(
  '%s is allowed',
  (address) => expect(isAddressAllowed(address, [])).toBe(true),
);

test('an allowed network admits its own addresses only', () => {
  const allowed = ['10.1.0.0/16', '127.0.0.1', 'fd00::/8'].map(parseNetwork);
  const admits = (address) => isAddressAllowed(address, allowed);
  expect(['10.1.255.1', '::ffff:10.1.0.1', '127.0.0.1', 'fd12::1'].map(admits)).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(['10.2.0.1', '127.0.0.2', '::1', 'fc00::1'].map(admits)).toEqual([false, false, false, false]);
});

test.each(['10', '10/8', '10.0.0.0/33', 'localhost', '010.0.0.1', ''])('"%s" is no network', (text) =>
  expect(parseNetwork(text)).toBeNull(),
);
