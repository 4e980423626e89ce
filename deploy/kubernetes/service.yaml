apiVersion: v1
kind: Service
metadata:
  name: huffd
spec:
  selector:
    app: huffd
  ports:
    - name: http
      port: 80
      targetPort: http
