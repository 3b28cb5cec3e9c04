kind: Balancer
metadata: { name: tcp }
spec:
  protocol: TCP
  port: 15432
  sendProxyProtocol: true
  sourceAddress: 127.0.0.2
  timeouts: { connect: 2s, idle: 5m }
  access: { allow: [10.0.0.0/8], deny: [10.0.0.1] }
  connectionLimit: { connections: 5 }
  retries: { timeout: 9s }
  backendTLS: { serverName: db.test, caSecretName: sample, clientSecretName: sample }
---
kind: Balancer
metadata: { name: udp }
spec: { protocol: UDP, port: 15432, udp: { requests: 1, responses: 0 } }
---
kind: Balancer
metadata: { name: passthrough }
spec: { protocol: TLSPassthrough, port: 19443, hostnames: [default, '*.pass.test'], sendProxyProtocol: true }
---
kind: Balancer
metadata: { name: tls }
spec: { protocol: TLS, port: 19443, hostnames: [tls.test], tls: { secretName: sample } }
---
kind: Balancer
metadata: { name: https }
spec: { protocol: HTTPS, port: 19443, hostnames: [https.test], tls: { secretName: sample } }
---
kind: BackendServer
metadata: { name: database }
spec: { balancerRef: { name: tcp }, address: '10.99.0.1:5432' }
