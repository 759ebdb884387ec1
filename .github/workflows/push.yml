# Every push runs all checks on Linux, the Windows file under Wine, and the compiled file on Windows and macOS.
name: Push

on: [push, pull_request]

permissions:
  contents: read

jobs:
  debian:
    strategy:
      fail-fast: false
      matrix:
        command: [.ci/run, npx -y deno@2.9.6 task test:windows]
    runs-on: ubuntu-24.04
    # The tests drive Debian's programs.
    container: { image: "node:22-bookworm", options: --init }
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: ${{ matrix.command }}

  compiled:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: windows-2025, suffix: .exe }
          - { runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    env:
      DENKIT_BIN: dist/denkit${{ matrix.suffix }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno install --frozen
      - run: deno task build
      - run: deno test -A --no-check tests/platforms/*_suite.ts
