# A tag such as v0.1.0 builds every target with `deno compile`, tests each on its own kind of machine,
# and publishes the files with their checksums. Started by hand, it stops before publishing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The full end-to-end tests drive Debian's programs, so Linux runs them in a container.
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04, container: "node:22-bookworm" }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm, container: "node:22-bookworm" }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    defaults:
      run:
        shell: bash
    env:
      DENKIT_BIN: dist/denkit-${{ matrix.target }}${{ matrix.suffix }}
    steps:
      - run: git config --global core.autocrlf false && git config --global --add safe.directory '*'
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno install --frozen
      - run: deno task build --target ${{ matrix.target }}
      - name: The tag names the version that the file reports
        if: github.ref_type == 'tag'
        run: test "$("$DENKIT_BIN" --version)" = "denkit ${GITHUB_REF_NAME#v}"
      - if: runner.os == 'Linux'
        run: deno task test tests/e2e
      - if: runner.os != 'Linux'
        run: deno test -A --no-check --parallel tests/e2e/executable*_test.ts tests/platforms/*_suite.ts
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: ${{ env.DENKIT_BIN }}
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum denkit-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes denkit-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
