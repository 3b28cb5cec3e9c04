# A cookie keeps each browser on one pod, on every replica and across reloads. Needs nginx 1.29.6 or later.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: cart
spec:
  hostnames: [cart.example.com]
  sessionAffinity:
    cookie:
      name: cart-pod
      expires: 8h
      sameSite: Lax
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: cart
spec:
  balancerRef:
    name: cart
  service:
    name: cart
    port: http
