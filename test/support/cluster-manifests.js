/** `name` may be `namespace/name`. */
export function object(apiVersion, kind, name, fields) {
  const [first, second] = name.split('/');
  const metadata = second ? { namespace: first, name: second } : { namespace: 'default', name };
  return { apiVersion, kind, metadata, ...fields };
}

export function service(name, ports) {
  return object('v1', 'Service', name, { spec: { ports } });
}

/** An endpoint is an address, or `{address, pod, ready, serving, terminating}`. */
export function endpointSlice(name, serviceName, ports, endpoints) {
  const slice = object('discovery.k8s.io/v1', 'EndpointSlice', name, {
    addressType: 'IPv4',
    ports,
    endpoints: endpoints.map((endpoint) => {
      const { address, pod, ...conditions } = typeof endpoint === 'string' ? { address: endpoint } : endpoint;
      const targetRef = pod && { kind: 'Pod', name: pod };
      return { addresses: [address], conditions: { ready: true, ...conditions }, targetRef };
    }),
  });
  slice.metadata.labels = { 'kubernetes.io/service-name': serviceName };
  return slice;
}
