# This workflow has passed actionlint, but has never run on GitHub.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # The scripts install Debian's packages, among them its Rust compiler for the AVR.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v5
        with:
          # The check of earlier releases needs their commits.
          fetch-depth: 0
      - name: Prepare
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          rustup component add clippy rustfmt
      - run: .ci/run
