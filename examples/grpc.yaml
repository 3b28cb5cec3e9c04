# gRPC behind TLS. Each call is balanced by itself, however long the client keeps its connection.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: orders
spec:
  protocol: HTTPS
  hostnames: [orders.example.com]
  tls:
    secretName: orders-tls
  backendProtocol: GRPC
  algorithm: LeastConnections
  # Asks the standard service grpc.health.v1.Health.
  healthCheck:
    interval: 2s
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: orders
spec:
  balancerRef:
    name: orders
  service: { name: orders, port: grpc }
