# PostgreSQL on port 5432. The standby gets connections only while the primary takes none.
# It answers queries but refuses writes until it is promoted, which Evenkeel does not do.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: postgres
spec:
  protocol: TCP
  port: 5432
  timeouts:
    connect: 2s
    idle: 8h
  access:
    allow: [10.0.0.0/8]
  connectionLimit:
    connections: 100
  healthCheck:
    interval: 2s
    fails: 2
    # An SSLRequest, which a running server answers with one letter.
    sendHex: '0000000804d2162f'
    expect:
      regex: '^[SN]'
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: postgres-primary
spec:
  balancerRef:
    name: postgres
  address: primary.db.example.com:5432
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: postgres-standby
spec:
  balancerRef:
    name: postgres
  address: standby.db.example.com:5432
  availability: Backup
