# Two names on port 443. TLS for vault.example.com ends at its own server, and Evenkeel never has that key.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: vault
spec:
  protocol: TLSPassthrough
  port: 443
  hostnames: [vault.example.com]
  access:
    allow: [10.0.0.0/8]
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: vault
spec:
  balancerRef:
    name: vault
  address: vault.internal.example.com:8200
---
# TLS for www.example.com ends at nginx, with the certificate in the Secret www-tls.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: www
spec:
  protocol: HTTPS
  hostnames: [www.example.com]
  tls:
    secretName: www-tls
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: www
spec:
  balancerRef:
    name: www
  address: www.internal.example.com:8080
