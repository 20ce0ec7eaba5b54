# Prometheus alerting rules, for a scrape job named `carecircle`.
groups:
  - name: carecircle
    rules:
      - alert: CareCircleDown
        expr: up{job="carecircle"} == 0 or carecircle_database_up == 0
        for: 1m
        annotations:
          summary: A node, or its database, does not answer.
      - alert: CareCircleFailing
        expr: sum by (instance) (rate(carecircle_http_requests_total{status=~"5.."}[2m])) > 0
        for: 5m
        annotations:
          summary: Requests are failing. The node's log gives the cause.
      - alert: CareCircleLogNotSealed
        expr: >-
          carecircle_audit_seal_ok == 0
          or (carecircle_audit_unsealed_events > 0 and changes(carecircle_audit_sealed_events[5m]) == 0)
        for: 2m
        annotations:
          summary: New audit events are not being sealed.
      - alert: CareCircleMailStuck
        expr: carecircle_mail_oldest_seconds > 1800 or delta(carecircle_mail_given_up[1h]) > 0
        annotations:
          summary: Mail is not going out, so a patient may not know of a request.
