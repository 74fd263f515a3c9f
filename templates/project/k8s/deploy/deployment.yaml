apiVersion: apps/v1
kind: Deployment
metadata:
  name: '__NAME__'
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: '__NAME__'
  template:
    metadata:
      labels:
        app.kubernetes.io/name: '__NAME__'
    spec:
      # Keep this above app.shutdown.timeout in conf/app.yaml, plus any app.shutdown.delay.
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: app
          image: '__NAME__:0.1.0'
          envFrom:
            # Put secret settings here, as variables that start with GS_.
            - secretRef:
                name: '__NAME__'
                optional: true
          resources:
            requests:
              cpu: 100m
              memory: 128Mi
            limits:
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
