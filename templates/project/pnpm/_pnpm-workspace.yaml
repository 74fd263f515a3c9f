# esbuild, which gs runs and bundles with, has an install script.
allowBuilds:
  esbuild: true
