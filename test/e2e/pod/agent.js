// What the tests do from inside the cluster, whose addresses the machine that runs them may not reach.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request, startLoad } from './client.js';

function isFirstProcessOf(pid, pod, command) {
  try {
    const read = (name) => readFileSync(`/proc/${pid}/${name}`, 'utf8');
    const inPod = read('environ').split('\0').includes(`HOSTNAME=${pod}`);
    return inPod && /^NSpid:.*\t1$/m.test(read('status')) && read('cmdline').includes(command);
  } catch {
    return false;
  }
}

const actions = {
  async request({ port, ...options }) {
    const { status, headers, text, backend } = await request(port, options);
    return { status, headers, text, backend };
  },

  async together({ port, count, ...options }) {
    const responses = await Promise.all(Array.from({ length: count }, () => request(port, options)));
    return responses.map(({ status }) => status);
  },

  async datagram({ address, port }) {
    const socket = createSocket('udp4');
    socket.send('who', port, address);
    const [answer] = await once(socket, 'message', { signal: AbortSignal.timeout(5000) }).finally(() => socket.close());
    return answer.toString();
  },

  /** On kept and on new connections, until standard input ends. */
  async load({ port, ...options }) {
    const common = { limit: 280_000, ...options };
    const loads = [startLoad(port, common), startLoad(port, { ...common, agent: false, connections: 2, pause: 10 })];
    console.error('started');
    await once(process.stdin.resume(), 'end');
    const [kept, fresh] = await Promise.all(loads.map((load) => load.stop()));
    const backends = Object.keys({ ...kept.backends, ...fresh.backends });
    return { completed: kept.completed + fresh.completed, failures: [...kept.failures, ...fresh.failures], backends };
  },

  /** A container's first process cannot be killed from inside it. This pod sees the node's processes. */
  kill({ pod, command }) {
    const found = readdirSync('/proc').filter((pid) => /^\d+$/.test(pid) && isFirstProcessOf(pid, pod, command));
    if (found.length !== 1) throw new Error(`${found.length} containers of ${pod} run ${command}`);
    return process.kill(Number(found[0]), 'SIGKILL');
  },
};

console.log(JSON.stringify(await actions[process.argv[2]](JSON.parse(process.argv[3]))));
