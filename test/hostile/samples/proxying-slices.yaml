kind: Balancer
metadata: { name: video }
spec:
  port: 18080
  cache: { slice: 1Mi }
