# Two DNS servers behind port 53. Long answers need TCP, which is a second Balancer on the same number.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: dns
spec:
  protocol: UDP
  port: 53
  # Each query is balanced by itself, and its session ends with the answer.
  udp:
    requests: 1
    responses: 1
  timeouts:
    idle: 2s
  # A resolver that is open to all can be used to flood others.
  access:
    allow: [10.0.0.0/8]
  healthCheck:
    interval: 2s
    # Query 0x656b, for the address of "localhost". Any reply with that number passes.
    sendHex: '656b01000001000000000000096c6f63616c686f73740000010001'
    expect:
      hex: '656b'
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: dns-1
spec:
  balancerRef:
    name: dns
  address: ns1.example.com:53
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: dns-2
spec:
  balancerRef:
    name: dns
  address: ns2.example.com:53
---
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: dns-tcp
spec:
  protocol: TCP
  port: 53
  timeouts:
    idle: 30s
  access:
    allow: [10.0.0.0/8]
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: dns-tcp-1
spec:
  balancerRef:
    name: dns-tcp
  address: ns1.example.com:53
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: dns-tcp-2
spec:
  balancerRef:
    name: dns-tcp
  address: ns2.example.com:53
