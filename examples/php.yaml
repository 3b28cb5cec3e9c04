# A PHP site: php-fpm runs the scripts, and nginx serves the assets itself.
# Every other path goes to /index.php. No script runs that is not named here, so neither does an upload.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata:
  name: blog
spec:
  hostnames: [blog.example.com]
  backendProtocol: FastCGI
  fastCGI:
    root: /var/www/html
    scripts: [/health.php, /admin/*.php]
    params:
      - { name: APP_ENV, value: production }
  healthCheck:
    path: /health.php
  queue:
    size: 200
    timeout: 30s
  maxBodySize: 20Mi
  routes:
    - path: /assets
      static: { configMapName: blog-assets }
      expires: 7d
---
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: blog-fpm
spec:
  balancerRef:
    name: blog
  service: { name: blog-fpm, port: 9000 }
  # pm.max_children of one pod, divided among Evenkeel's replicas.
  maxConnections: 8
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: blog-assets
data:
  site.css: |
    body { max-width: 40rem; margin: auto; }
