kind: Balancer
metadata: { name: http }
spec:
  protocol: HTTPS
  port: 18443
  hostnames: [http.test]
  tls:
    secretName: sample
    hsts: { maxAge: 30d }
    clientCertificates: { secretName: sample }
  access: { allow: [10.0.0.0/8], deny: [10.1.0.0/16] }
  rateLimit: { requests: 5, key: [{ type: QueryParameter, name: user }] }
  hotlink: { referrers: [friend.test] }
  maxBodySize: 2Mi
  expires: 1h
  compression: { types: [text/css], minLength: 1Ki }
  headers:
    request: { set: [{ name: X-In, value: in }], remove: [X-Old] }
    response: { set: [{ name: X-Out, value: out }], remove: [X-Powered-By] }
  cors:
    allowOrigins: ['https://app.test']
    allowMethods: [PUT]
    allowHeaders: [X-Token]
    exposeHeaders: [X-Total]
    maxAge: 1h
  errorPages:
    pages:
      - { codes: [404], body: Gone, contentType: text/plain }
      - { codes: [503], configMap: { name: sample, key: index.html } }
  routes:
    - { path: /basic, pathType: Exact, auth: { basic: { secretName: sample, realm: Staff } } }
    - path: /external
      auth:
        external:
          pool: auth
          path: /check
          responseHeaders: [X-User]
          signIn: { url: 'https://login.test/start', returnParameter: rd }
---
kind: Balancer
metadata: { name: answers }
spec:
  port: 18080
  hostnames: [answers.test]
  # Prefixes are sorted by length. These differ by more than hostile text adds.
  routes:
    - { path: /moved, pathType: Exact, redirect: { url: 'https://new.test/a' } }
    - { path: /kept-as-the-longest-of-all-the-prefixes-that-stand-here, redirect: { url: /b, keepPath: true } }
    - { path: '^/old/(.*)', pathType: Regex, redirect: { url: '/new/$1?from=old' } }
    - { path: /fixed, pathType: Exact, respond: { body: Hello, contentType: text/plain } }
    - {
        path: /files-as-the-second-longest-prefix,
        static: { configMapName: sample, index: index.html, fallback: index.html },
      }
    - { path: /folder-as-third, static: { folder: /srv/www } }
    - { path: /a, rewrite: { prefix: /v2 } }
    - { path: '^/user/(\d+)', pathType: Regex, rewrite: { path: /users/$1 } }
