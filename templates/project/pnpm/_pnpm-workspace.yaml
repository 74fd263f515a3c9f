# esbuild, which gs runs and bundles with, has an install script.
allowBuilds:
  esbuild: true
  protobufjs: __RUNS_PROTOBUFJS_SCRIPT__
