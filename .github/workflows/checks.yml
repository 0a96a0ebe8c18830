name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.part }}
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        part:
          - .ci/checkout
          - .ci/test
          - .ci/lint
          - .ci/package
          - .ci/scripts
          - .ci/workflows
          - python/check
          - sqlite/check
          - postgres/check
    steps:
      - uses: actions/checkout@v6
      - if: matrix.part == 'sqlite/check'
        run: sudo apt-get update && sudo apt-get install --yes sqlite3 libsqlite3-dev valgrind
      - if: matrix.part == 'postgres/check'
        run: sudo apt-get update && sudo apt-get install --yes postgresql-{16,16-plproxy,server-dev-16}
      - run: ${{ matrix.part }}
