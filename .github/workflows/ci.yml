# Every check is a step of .ci/run, and the list of steps comes from there too.
name: CI

on:
  push:
  pull_request:
  schedule:
    - cron: "17 3 * * 1" # Each Monday, with longer fuzzing and new seeds.

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  list:
    runs-on: ubuntu-latest
    outputs:
      steps: ${{ steps.list.outputs.steps }}
    steps:
      - uses: actions/checkout@v5
      - id: list
        run: echo "steps=$(.ci/run --list | jq --raw-input --null-input --compact-output '[inputs]')" >>"$GITHUB_OUTPUT"

  step:
    needs: list
    name: ${{ matrix.step }}
    strategy:
      fail-fast: false
      matrix:
        step: ${{ fromJSON(needs.list.outputs.steps) }}
    runs-on: ubuntu-latest
    timeout-minutes: 120
    # The steps install Debian 12's packages, and a few from conda-forge.
    container:
      image: mambaorg/micromamba:2-debian12-slim
      options: --user root --init
    steps:
      # This comes first because, without git, the checkout would have no history.
      - name: Install what the steps take for granted
        run: |
          apt-get update
          apt-get install -y --no-install-recommends build-essential ca-certificates file git procps python3 xz-utils
          git config --system --add safe.directory "$GITHUB_WORKSPACE"
          micromamba create --yes --prefix /opt/rust --override-channels --channel conda-forge rust=1.95
          printf '%s\n' /opt/rust/bin "$HOME/.cargo/bin" >>"$GITHUB_PATH"
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - run: .ci/run ${{ matrix.step }}
        env:
          FUZZ_SECONDS: ${{ github.event_name == 'schedule' && '600' || '' }}
          VIDARB_SEED: ${{ github.event_name == 'schedule' && format('{0}000', github.run_number) || '' }}
      - if: github.ref_type == 'tag' && (matrix.step == 'firmware' || matrix.step == 'package')
        uses: actions/upload-artifact@v6
        with:
          name: kits-from-${{ matrix.step }}
          path: target/ci/kits/vidarb-*
          if-no-files-found: error
      - if: failure() && matrix.step == 'fuzz'
        uses: actions/upload-artifact@v6
        with:
          name: failing-inputs
          path: fuzz/artifacts
