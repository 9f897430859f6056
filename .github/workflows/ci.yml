name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    env:
      # The runner has Chrome, and Ubuntu's Chromium comes only as a snap.
      CHROMIUM_PATH: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v4
        with:
          # The package test clones this repository.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          # The oldest version that Copper supports.
          node-version: 20
          cache: npm
      - run: bash .ci/run
