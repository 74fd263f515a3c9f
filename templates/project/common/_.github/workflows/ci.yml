name: __WORKFLOW__

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    defaults: { run: { working-directory: __PROJECT_FOLDER__ } }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: __ACTION_CACHE__
      - run: __SETUP__
      - run: __LOCKED_INSTALL__
        working-directory: __INSTALL_FOLDER__
      - name: gs check --types
        run: __RUN__ check
      - run: __RUN__ lint
      - run: __RUN__ test
