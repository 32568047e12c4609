name: CI
on: [push, pull_request]
permissions:
  contents: read
concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true
jobs:
  check:
    # Later images forbid the user namespaces that Chromium's sandbox needs.
    runs-on: ubuntu-22.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - uses: actions/setup-python@v5
        with:
          python-version: '3.11'
      - run: sudo apt-get update && sudo apt-get install -y xvfb xauth maven libgtk-3-0 libnss3 libgbm1 libasound2
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/tidescope
            ~/.cache/electron
            ~/.m2/repository
          key: tools-${{ runner.os }}-${{ hashFiles('package-lock.json', 'scripts/**', 'test/oracle/**') }}
      - run: .ci/run
