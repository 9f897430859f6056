import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Network = [address: ipaddr.IPv4 | ipaddr.IPv6, prefixLength: number];

/** The only part of IPv6 that is handed out for public use (RFC 4291, section 2.4). */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

export const EVERY_NETWORK: Network[] = [ipaddr.parseCIDR('0.0.0.0/0'), ipaddr.parseCIDR('::/0')];

export function parseNetwork(text: string): Network | null {
  // Node's check is the stricter one: ipaddr.js reads "10" and "010.1" as addresses.
  const version = isIP(text.replace(/\/\d+$/, ''));
  const range = text.includes('/') ? text : `${text}/${version === 4 ? 32 : 128}`;
  return version !== 0 && ipaddr.isValidCIDR(range) ? ipaddr.parseCIDR(range) : null;
}

export function isInNetworks(text: string, networks: readonly Network[]): boolean {
  if (!ipaddr.isValid(text)) return false;
  // An IPv4 address written as IPv6 reaches the IPv4 host, so it is judged as that.
  const address = ipaddr.process(text);
  return networks.some((network) => network[0].kind() === address.kind() && address.match(network));
}

/** Whether outbound requests may reach an address: it is public, or in a network that the operator allows. */
export function isAddressAllowed(text: string, allowed: readonly Network[]): boolean {
  if (!ipaddr.isValid(text)) return false;
  if (isInNetworks(text, allowed)) return true;
  const address = ipaddr.process(text);
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || address.match(GLOBAL_IPV6));
}
