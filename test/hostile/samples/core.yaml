kind: Balancer
metadata: { name: core }
spec:
  className: evenkeel
  protocol: HTTPS
  port: 18443
  hostnames: [core.test]
  tls: { secretName: sample, redirect: { port: 18080 } }
  algorithm: Hash
  hash: { key: [{ type: Cookie, name: user }] }
  keepAlive: { timeout: 5s }
  pools: [{ name: api }]
  routes:
    - { path: /prefix, pool: api }
    - { path: /exact, pathType: Exact }
    - { path: /regex, pathType: Regex }
---
kind: BackendServer
metadata: { name: by-address }
spec: { balancerRef: { name: core }, pool: api, address: '10.99.0.1:80', failTimeout: 5s, route: one }
---
kind: BackendServer
metadata: { name: by-service }
spec: { balancerRef: { name: core }, service: { name: web, port: http } }
