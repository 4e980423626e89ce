apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
images:
  # No image is published. Build one, push it, and name it here.
  - name: huffd
    newName: registry.example.com/huffd
    newTag: 1.4.0
