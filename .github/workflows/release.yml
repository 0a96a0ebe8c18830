name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-latest]
    steps:
      - uses: actions/checkout@v6
      - run: .ci/wheel
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.runner }}
          path: target/wheels/*.whl
          if-no-files-found: error

  sqlite:
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, library: libtantivy_han_sqlite.so }
          - { runner: ubuntu-24.04-arm, library: libtantivy_han_sqlite.so }
          - { runner: macos-latest, library: libtantivy_han_sqlite.dylib }
          - { runner: windows-latest, library: tantivy_han_sqlite.dll }
    steps:
      - uses: actions/checkout@v6
      - run: cargo test --locked --manifest-path sqlite/Cargo.toml --features bundled
      - run: cargo build --locked --manifest-path sqlite/Cargo.toml --release
      - name: Put the licences beside the library
        shell: bash
        run: mkdir release && cp sqlite/target/release/${{ matrix.library }} LICENSE-* dict/NOTICE release
      - uses: actions/upload-artifact@v7
        with:
          name: sqlite-${{ matrix.runner }}
          path: release
          if-no-files-found: error
