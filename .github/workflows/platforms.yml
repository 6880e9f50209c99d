name: Platforms
on: [pull_request, workflow_dispatch]
permissions:
  contents: read
jobs:
  doctor:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - if: runner.os == 'macOS'
        run: brew install xcodegen
      - run: node scripts/setup.js
      - run: node dist/src/main.js doctor
