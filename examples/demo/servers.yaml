# Try "weight: 3" or "availability: Unavailable" on one of these, and save the file.
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: blue
spec:
  balancerRef:
    name: demo
  address: 127.0.0.1:9001
  weight: 1
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: green
spec:
  balancerRef:
    name: demo
  address: 127.0.0.1:9002
  weight: 1
