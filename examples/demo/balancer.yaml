# Requests to this port go to the BackendServers that name this Balancer, each in turn.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: demo
spec:
  port: 8080
