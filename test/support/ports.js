import { createServer } from 'node:net';

// Each vitest worker has a range of its own, below the ports that the kernel hands out.
const RANGE = 2500;
const first = 10_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 6) * RANGE;
let taken = 0;

export async function freePort() {
  for (let attempt = 0; attempt < RANGE; attempt++) {
    const port = first + (taken++ % RANGE);
    const server = createServer();
    const free = await new Promise((resolve) => {
      server.on('error', () => resolve(false)).listen(port, () => server.close(() => resolve(true)));
    });
    if (free) return port;
  }
  throw new Error('no free port');
}
