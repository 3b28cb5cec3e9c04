groups:
  - name: evenkeel
    rules:
      - alert: EvenkeelNginxDown
        expr: evenkeel_nginx_up == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: nginx on {{ $labels.instance }} does not answer with the revision that it was given.
      - alert: EvenkeelBalancerNotReady
        expr: min by (namespace, balancer) (evenkeel_balancer_ready) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Balancer {{ $labels.namespace }}/{{ $labels.balancer }} is not Ready. Its status says why.
      - alert: EvenkeelBackendDown
        expr: |
          max by (namespace, balancer, backend_server) (evenkeel_backend_endpoints{state="ready"}) == 0
          and max by (namespace, balancer, backend_server) (evenkeel_backend_endpoints{state="not_ready"}) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: No endpoint of BackendServer {{ $labels.namespace }}/{{ $labels.backend_server }} is healthy.
      - alert: EvenkeelHighErrorRate
        expr: |
          sum by (namespace, balancer) (rate(evenkeel_balancer_requests_total{status_class="5xx"}[5m]))
          / sum by (namespace, balancer) (rate(evenkeel_balancer_requests_total[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Over 5% of the requests to Balancer {{ $labels.namespace }}/{{ $labels.balancer }} fail.
      - alert: EvenkeelCertificateExpiring
        expr: min by (namespace, balancer) (evenkeel_certificate_expiry_timestamp_seconds) - time() < 14 * 86400
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The certificate of Balancer {{ $labels.namespace }}/{{ $labels.balancer }} expires within 14 days.
      - alert: EvenkeelReloadsFailing
        expr: increase(evenkeel_nginx_reloads_total{result="failure"}[15m]) > 3
        labels: { severity: warning }
        annotations:
          summary: nginx on {{ $labels.instance }} keeps failing to reload.
      - alert: EvenkeelWatchDown
        expr: min by (instance) (evenkeel_watch_up) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} cannot watch the API server, and serves what it last knew.'
      - alert: EvenkeelNoLeader
        expr: max by (job) (evenkeel_leader) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: No replica of {{ $labels.job }} writes status.
