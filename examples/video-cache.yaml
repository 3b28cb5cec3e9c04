# A cache in front of a video origin. Seeking fetches only the slices that are watched, each of them once.
# Purge with: evenkeel purge video '/films/*'
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: video
spec:
  hostnames: [video.example.com]
  cache:
    valid:
      - { codes: [200], for: 7d }
      - { codes: [404], for: 10s }
    # Players add their own parameters to the query.
    key: [{ type: Path }]
    size: 1Gi
    slice: 1Mi
    lock: true
    staleOnError: true
    purge:
      allow: [10.0.0.0/8]
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: video-origin
spec:
  balancerRef:
    name: video
  service: { name: video-origin, port: http }
