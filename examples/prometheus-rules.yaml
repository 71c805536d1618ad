# Alerting rules for Prometheus. Gantry's own limits, under site.alerts, decide when gantry_alert appears.
groups:
  - name: gantry
    rules:
      - alert: GantryDown
        expr: up{job="gantry"} == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} does not answer"}
      - alert: GantryPartDown
        expr: gantry_up == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.part }} does not work on {{ $labels.instance }}; /health names the cause"}
      - alert: GantryAlert
        expr: gantry_alert == 1
        labels: {severity: warning}
        annotations: {summary: "Gantry reports {{ $labels.kind }} {{ $labels.subject }}"}
      - alert: GantryDiskFilling
        expr: predict_linear(gantry_disk_free_bytes[6h], 3 * 86400) < 0
        for: 1h
        labels: {severity: warning}
        annotations: {summary: "The disk of {{ $labels.instance }} will be full within three days"}
