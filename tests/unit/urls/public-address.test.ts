import { expect, it } from 'vitest';
import { isPublicAddress } from '$lib/domain/urls/hosts/address';

const NOT_PUBLIC = `0.0.0.0 10.1.2.3 100.64.0.1 127.8.8.8 169.254.1.1 172.31.0.1 192.168.0.1 198.18.0.1 224.0.0.1
  255.255.255.255 :: ::1 ::a01:203 ::ffff:10.1.2.3 ::ffff:a9fe:101 64:ff9b::a01:203 2002:a01:203:: fd00::1
  fe80::1 fe80::1%eth0 ff02::1`;

it.each(NOT_PUBLIC.split(/\s+/))('%s is not public', (address) => {
  expect(isPublicAddress(address)).toBe(false);
});

it.each(['93.184.215.14', '172.32.0.1', '::ffff:93.184.215.14', '2606:2800::1'])(
  '%s is public',
  (address) => {
    expect(isPublicAddress(address)).toBe(true);
  },
);
