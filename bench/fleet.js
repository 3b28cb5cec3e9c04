import { endpointSlice, service } from '../test/support/cluster-manifests.js';
import { backendServer, balancer } from '../test/support/manifests.js';

export const ENDPOINTS_EACH = 10;

/** Addresses repeat after 60,000 endpoints. */
function addressOf(number) {
  return `10.99.${10 + (Math.floor(number / 250) % 240)}.${1 + (number % 250)}`;
}

export function sliceOf(index, origin, addresses) {
  addresses ??= Array.from({ length: ENDPOINTS_EACH }, (_, offset) => addressOf(index * ENDPOINTS_EACH + offset));
  return endpointSlice(`app-${index}`, `app-${index}`, [{ name: '', port: origin }], addresses);
}

/** One application: a Service with its endpoints, a BackendServer, and last its Balancer. */
export function application(index, { port, origin, spec }) {
  const name = `app-${index}`;
  const headless = service(name, [{ port: 80 }]);
  headless.spec.clusterIP = 'None';
  return [
    headless,
    sliceOf(index, origin),
    backendServer(name, name, { service: { name, port: 80 } }),
    balancer(name, { port, hostnames: [`${name}.test`], ...spec }),
  ];
}

export function fleet(count, setting) {
  return Array.from({ length: count }, (_, index) => application(index, setting)).flat();
}
