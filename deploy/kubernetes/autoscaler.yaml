apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: huffd
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: huffd
  minReplicas: 2
  maxReplicas: 10
  metrics:
    # Small requests keep only the main thread busy, so scale well before one core is full.
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
