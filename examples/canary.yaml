# One request in ten goes to the canary, however many pods each Service has.
# Changing the weights takes effect at once, with no reload.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: shop
spec:
  hostnames: [shop.example.com]
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: shop-stable
spec:
  balancerRef:
    name: shop
  service:
    name: shop-stable
    port: http
  weight: 9
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: shop-canary
spec:
  balancerRef:
    name: shop
  service:
    name: shop-canary
    port: http
  weight: 1
