#!/usr/bin/env bash
# Measures the emulator beside its peers and baselines, in one run, and prints a table. Run it on a quiet machine.
# Usage: tools/bench.sh [speed|endurance [MEASURE...]]    It needs Node.js, Python and a C linker; endurance also needs chromium.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$PWD/artifacts/bench
mkdir -p "$work/zpl"
dotnet publish src/TlsPcLink.Cli -c Release -o "$work/standalone" -v quiet --use-current-runtime -p:Standalone=true
dotnet publish src/TlsPcLink.Cli -c Release -o "$work/tool" -v quiet --use-current-runtime --no-self-contained -p:PublishReadyToRun=true
# The tool's cold start is measured against release 2, so this needs the repository's history.
if [ ! -x "$work/release-2/tlspclink" ]; then
    released=$(mktemp -d)
    trap 'rm -rf "$released"' EXIT
    git archive 127a308 | tar -x -C "$released"
    dotnet publish "$released/src/TlsPcLink.Cli" -c Release -o "$work/release-2" -v quiet --use-current-runtime --no-self-contained -p:PublishReadyToRun=true
fi
dotnet publish tools/EmptyProgram -c Release -o "$work/empty" -v quiet
dotnet publish tools/TlsPcLink.Benchmarks -c Release -o "$work/benchmarks" -v quiet
npm install --silent --prefix "$work/zpl" zpl-renderer-js@3.4.0
cp tools/zpl-peer.mjs "$work/zpl"
sync
"$work/benchmarks/TlsPcLink.Benchmarks" "${1:-speed}" "$work" "${@:2}"
