kind: Balancer
metadata: { name: backends }
spec:
  port: 18090
  slowStart: 30s
  sessionAffinity:
    cookie: { name: sticky, expires: 1h, domain: example.test, path: /app }
  healthCheck:
    interval: 5s
    timeout: 2s
    path: /healthz
    headers: [{ name: X-Probe, value: one }]
    match:
      status: { codes: ['200-299'] }
      headers: [{ name: X-State, value: up }, { name: X-Version, regex: '^2' }]
      body: { contains: ready }
  pools:
    - name: routed
      sessionAffinity: { route: { cookie: JSESSIONID, parameter: jsessionid } }
      healthCheck: { match: { body: { regex: ready } } }
    - name: learned
      sessionAffinity: { learn: { cookie: session, timeout: 1h } }
      healthCheck: { match: { body: { hex: '00ff' } } }
    - { name: text, healthCheck: { send: PING, expect: { contains: PONG } } }
    - { name: bytes, healthCheck: { sendHex: '00', expect: { hex: ff } } }
    - { name: pattern, healthCheck: { expect: { regex: '^220' } } }
    - { name: grpc, healthCheck: { grpc: { service: shop.Cart } } }
---
kind: BackendServer
metadata: { name: routed }
spec: { balancerRef: { name: backends }, pool: routed, address: '10.99.0.1:80', route: one }
