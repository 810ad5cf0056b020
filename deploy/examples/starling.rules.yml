# Prometheus alert rules for Starling's problem codes. Name this file under rule_files, and scrape
# each node's /metrics in a job called starling. Every node that sees a problem reports it, so the
# rules count the reporters and raise one alert. A problem has lasted already, and needs no "for".
groups:
  - name: starling
    rules:
      - alert: StarlingSensorFaulty
        expr: count by (network, code, about, sensor) (starling_problem{code=~"sensor_fault|sensor_outvoted|sensor_stuck|sensor_wild|sensor_differs|sensor_silent"})
        labels:
          severity: warning
        annotations:
          summary: "Sensor {{ $labels.sensor }} of node {{ $labels.about }} of {{ $labels.network }}: {{ $labels.code }}"
      - alert: StarlingAxisInDoubt
        expr: count by (network, code, axis) (starling_problem{code=~"sensors_disagree|axis_short"})
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.axis }} in {{ $labels.network }}: {{ $labels.code }}"
      - alert: StarlingAxisStale
        expr: count by (network, code, axis) (starling_problem{code=~"axis_stale"})
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.axis }} in {{ $labels.network }}: {{ $labels.code }}"
      - alert: StarlingNodeCutOff
        expr: count by (network, code, about) (starling_problem{code=~"neighbour_silent|neighbour_unheard|neighbour_refused|same_id"})
        labels:
          severity: critical
        annotations:
          summary: "Node {{ $labels.about }} of {{ $labels.network }}: {{ $labels.code }}"
      - alert: StarlingAlert
        expr: count by (network, code, alert, node) (starling_problem{code="alert"})
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.alert }} at node {{ $labels.node }} of {{ $labels.network }}"
      # Every other code, those of later releases included.
      - alert: StarlingNodeInTrouble
        expr: count by (network, code, node) (starling_problem{code!~"sensor_fault|sensor_outvoted|sensor_stuck|sensor_wild|sensor_differs|sensor_silent|sensors_disagree|axis_short|axis_stale|neighbour_silent|neighbour_unheard|neighbour_refused|same_id|alert"})
        labels:
          severity: warning
        annotations:
          summary: "Node {{ $labels.node }} of {{ $labels.network }}: {{ $labels.code }}"
      # A node that is down reports nothing, and may have no neighbour to do it.
      - alert: StarlingNodeDown
        expr: up{job="starling"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} does not answer"
