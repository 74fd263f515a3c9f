name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: __SETUP__
      - run: __LOCKED_INSTALL__
      - name: gs check --types
        run: __RUN__ check
      - run: __RUN__ lint
      - run: __RUN__ test
