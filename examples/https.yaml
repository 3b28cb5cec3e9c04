# HTTPS with a redirect from HTTP, health checks, and a second pool for /api.
# The certificate: kubectl create secret tls www-tls --cert=fullchain.pem --key=key.pem
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: www
spec:
  protocol: HTTPS
  hostnames: [www.example.com]
  tls:
    secretName: www-tls
    redirect: {}
  algorithm: LeastConnections
  healthCheck:
    path: /healthz
    interval: 2s
    fails: 3
  routes:
    - path: /api
      pool: api
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: www-web
spec:
  balancerRef:
    name: www
  service:
    name: web
    port: http
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: www-api
spec:
  balancerRef:
    name: www
  pool: api
  service:
    name: api
    port: http
