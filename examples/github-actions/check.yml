# Assumes that proofloop is a devDependency, installed from a git URL or a packed tarball.
name: proofloop
on: [pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: npx playwright install --with-deps chromium
      - run: npx --no-install proofloop check
      - if: always()
        run: cat .proofloop/report/report.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: proofloop-report
          path: .proofloop/report/
          include-hidden-files: true
