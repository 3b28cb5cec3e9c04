import { beforeAll, describe, expect, test } from 'vitest';
import { startEvenkeel } from '../support/evenkeel.js';
import { freePort } from '../support/ports.js';
import { count, reached, RELEASES, startPeer, startUdpPeer, stream, udpClient } from './support.js';

describe.each(RELEASES)('on the %s nginx', (release) => {
  let evenkeel;
  beforeAll(async () => {
    evenkeel = await startEvenkeel({ release });
  });
  test('TCP and UDP share a number', async () => {
    const port = await freePort();
    await evenkeel.apply(
      ...stream('t', { protocol: 'TCP', port }, await startPeer('a')),
      ...stream('u', { protocol: 'UDP', port }, await startUdpPeer('b')),
    );
    expect(await count(3, () => reached(port))).toEqual({ a: 3 });
    expect(await (await udpClient(port)).ask()).toBe('b');
  });
});
