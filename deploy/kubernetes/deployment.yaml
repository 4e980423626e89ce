apiVersion: apps/v1
kind: Deployment
metadata:
  name: huffd
spec:
  # The autoscaler owns the number of replicas.
  selector:
    matchLabels:
      app: huffd
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app: huffd
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "3000"
    spec:
      # More than HUFFD_SHUTDOWN_DELAY and HUFFD_SHUTDOWN_GRACE together.
      terminationGracePeriodSeconds: 130
      automountServiceAccountToken: false
      # The links for a Service named huffd would all be variables that start with HUFFD_.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: huffd
          image: huffd
          ports:
            - name: http
              containerPort: 3000
          env:
            # Time for every node to stop sending new connections to a pod that is ending.
            - name: HUFFD_SHUTDOWN_DELAY
              value: "5"
            - name: HUFFD_SHUTDOWN_GRACE
              value: "120"
            - name: HUFFD_SPOOL_MAX_SIZE
              value: 16GiB
            # A change to the Secret reaches this file, and then huffd, with no restart.
            - name: HUFFD_TOKEN_FILE
              value: /etc/huffd/token
            # Name your collector here, or remove it to turn traces off.
            - name: OTEL_EXPORTER_OTLP_ENDPOINT
              value: http://opentelemetry-collector.observability:4318
          resources:
            requests:
              cpu: "1"
              memory: 384Mi
              ephemeral-storage: 17Gi
            limits:
              # The number of workers follows this limit.
              cpu: "2"
              memory: 768Mi
          readinessProbe:
            httpGet:
              path: /ready
              port: http
            periodSeconds: 2
            timeoutSeconds: 2
          livenessProbe:
            httpGet:
              path: /health
              port: http
            initialDelaySeconds: 5
            timeoutSeconds: 5
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: spool
              mountPath: /var/spool/huffd
            - name: token
              mountPath: /etc/huffd
              readOnly: true
      volumes:
        - name: token
          secret:
            secretName: huffd
        - name: spool
          emptyDir:
            sizeLimit: 17Gi
