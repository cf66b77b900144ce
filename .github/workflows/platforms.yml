# The demo and the tests on each system, with its oldest and newest Python: see docs/platforms.md.
name: Platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, ubuntu-24.04-arm, windows-latest, macos-latest, macos-15-intel]
        python: ["3.11", "3.15"]
        exclude:
          - {system: macos-15-intel, python: "3.15"}
        include:
          - {system: macos-15-intel, python: "3.13"}  # the newest that llvmlite has a wheel for
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Install with no compiler and no extras
        run: "python -m pip install --only-binary :all: ."
      - name: Run the demo
        run: seawall run demo --out "${{ runner.temp }}/demo"
      - name: Install the tools
        run: 'python -m pip install --only-binary :all: ".[dev]"'
      - name: Run the tests
        run: python -m pytest -n auto --dist loadgroup
