# Builds one wheel for each platform, which serves every Python from 3.10 on, and tries it as a user would.
name: wheels

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
    paths: [.github/workflows/wheels.yml, Cargo.lock, python/**]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x86-64, runner: ubuntu-latest }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: macos-arm64, runner: macos-latest }
          - { platform: windows-x86-64, runner: windows-latest }
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --manifest-path python/Cargo.toml --out dist
          manylinux: "2_28"
      - name: Install the wheel
        run: |
          wheels=(dist/*-abi3-*.whl)
          python -m pip install "${wheels[0]}[z3]" cachetools pytest
      - run: advsearch check
      # `check` leaves the proofs out if it finds no Z3, and this does not.
      - run: advsearch prove
      # From a copy, so that the package's source cannot be imported in the wheel's place.
      - name: Run the examples
        run: |
          cp -R python/examples "$RUNNER_TEMP"
          cd "$RUNNER_TEMP"
          python -m pytest examples
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.platform }}
          path: dist/*.whl
          if-no-files-found: error
