import { BlockList, isIP } from 'node:net';

/** Gives a test for an address being in one of `networks`. The list is made on first use, which many agents never reach. */
function among(networks: string): (address: string) => boolean {
  const family = networks.includes(':') ? 'ipv6' : 'ipv4';
  let list: BlockList | undefined;
  return (address) => {
    if (!list) {
      list = new BlockList();
      for (const [start = '', prefix] of networks.split(/\s+/).map((network) => network.split('/')))
        list.addSubnet(start, Number(prefix), family);
    }
    return list.check(address, family);
  };
}

// From IANA's special-purpose registries: private, shared, loopback, link-local, documentation, multicast, reserved.
const isSpecialV4 = among(`0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24
  192.0.2.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3`);
const isGlobalV6 = among('2000::/3');
// Teredo and 6to4 wrap an IPv4 address, which could be a private one.
const isSpecialV6 = among('2001::/32 2001:db8::/32 2002::/16');

/** Whether an IP address is one on the public internet. Anything that is not an address is not. */
export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return !isSpecialV4(address);
  return isIP(address) === 6 && isGlobalV6(address) && !isSpecialV6(address);
}
