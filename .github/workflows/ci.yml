name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  everything:
    name: Everything, on the oldest Node
    runs-on: ubuntu-latest
    # .ci/run needs Debian. Ubuntu's Chromium is a snap, and its Apache files differ.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      # The checkout belongs to another user than the container's, and the install tests run git in it.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  long-term:
    name: Tests, on the long-term Node
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: npm test
