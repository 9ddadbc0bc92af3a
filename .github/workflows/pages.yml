# Tests and publishes the site. In the repository's settings, choose "GitHub Actions" as the source for Pages.
name: Publish the site

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency:
  group: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
        with:
          # The linter compares the Rust API with an earlier commit.
          fetch-depth: 0
      - uses: actions/cache@v6
        with:
          path: ~/.cache/alpaga
          key: tools-${{ hashFiles('.ci/toolchain.sh', 'Cargo.lock') }}
          restore-keys: tools-
      # Builds the site, and stops here unless every test and linter passes.
      - run: .ci/run
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist
      - id: deploy
        uses: actions/deploy-pages@v5
