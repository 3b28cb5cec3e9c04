kind: Balancer
metadata: { name: hop }
spec:
  port: 18080
  backendProtocol: HTTPS
  backendTLS: { caSecretName: sample, clientSecretName: sample, serverName: backend.test }
  timeouts: { connect: 1s, read: 2s, send: 3s }
  retries: { timeout: 4s, codes: [503] }
  sourceAddress: 10.99.0.1
  queue: { timeout: 5s }
  buffering: { headerSize: 16Ki, buffers: { size: 8Ki }, maxTempFileSize: 1Mi }
  cache:
    valid: [{ for: 1m }]
    key: [{ type: Cookie, name: language }]
    bypass: [{ type: Cookie, name: fresh }]
    noStore: [{ type: Cookie, name: session }]
    size: 10Mi
    inactive: 1h
    lock: true
    lockTimeout: 1s
    purge: { allow: [10.99.0.0/16] }
  pools:
    - name: php
      backendProtocol: FastCGI
      fastCGI: { root: /srv/site, script: /index.php, scripts: [/admin/*.php], params: [{ name: APP, value: one }] }
    - { name: python, backendProtocol: UWSGI, uwsgi: { params: [{ name: APP, value: one }] } }
    - { name: perl, backendProtocol: SCGI, scgi: { params: [{ name: APP, value: one }] } }
    - { name: calls, backendProtocol: GRPCS }
    - name: memory
      backendProtocol: Memcached
      retries: {}
      memcached: { keyPrefix: page, contentType: text/plain, fallbackPool: php }
  routes:
    - { path: /php, pathType: Exact, pool: php, timeouts: { read: 5m } }
    - { path: /python, pathType: Exact, pool: python }
    - { path: /perl, pathType: Exact, pool: perl }
    - { path: /calls, pathType: Exact, pool: calls }
    - { path: /memory, pathType: Exact, pool: memory }
