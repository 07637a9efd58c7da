# Example alert rules for Prometheus. They expect the signs to be scraped as the job "epaperd".
groups:
  - name: epaperd
    rules:
      - alert: SignUnreachable
        expr: up{job="epaperd"} == 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer, and its glass may show old content"

      # Each retry passes through "refreshing", so this looks back instead of using "for".
      - alert: PanelFault
        expr: avg_over_time(epaperd_display_state{state="fault"}[15m]) > 0.5
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.display }} on {{ $labels.instance }} has a fault; its status names the cure"

      - alert: DisplayHasProblem
        expr: epaperd_problems > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.display }} on {{ $labels.instance }} may not show what was meant ({{ $labels.kind }}); its status says why"

      - alert: PictureTooOld
        expr: >
          epaperd_picture_age_seconds > 25 * 3600
          unless ignoring (state) epaperd_display_state{state="parked"} == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.display }} on {{ $labels.instance }} has missed its daily redraw"

      - alert: QueueBackedUp
        expr: epaperd_queue_depth > 100
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} jobs wait for {{ $labels.display }} on {{ $labels.instance }}"

      - alert: SourceFailing
        expr: increase(epaperd_source_failures_total[2h]) >= 3
        labels: {severity: warning}
        annotations:
          summary: "The source {{ $labels.source }} of {{ $labels.dashboard }} on {{ $labels.instance }} keeps failing"

      - alert: RendersSlow
        expr: histogram_quantile(0.9, rate(epaperd_render_duration_seconds_bucket[1h])) > 15
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "One render in ten on {{ $labels.instance }} takes more than 15 s"
