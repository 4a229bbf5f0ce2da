#!/usr/bin/env bash
# Coverage-guided fuzzing with SharpFuzz and AFL++ (Debian: afl++).
# Usage: tools/fuzz.sh [SECONDS [TARGET...]]    Findings stay under artifacts/fuzz/out/TARGET/default.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-900}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=(printer bmp pcx u job spelling transcript rfc2217 replies)
command -v afl-fuzz >/dev/null || { echo "afl-fuzz is missing; install the package afl++." >&2; exit 2; }

work=$PWD/artifacts/fuzz
build=$work/build-$$
trap 'rm -rf "$build"' EXIT
[ -x "$work/tool/sharpfuzz" ] || dotnet tool install SharpFuzz.CommandLine --version 2.3.0 --tool-path "$work/tool"
dotnet publish tools/TlsPcLink.Fuzz -c Release -o "$build" -v quiet
"$build/TlsPcLink.Fuzz" seeds . "$build/seeds"
for layer in Core Rendering Emulator Tooling; do
    DOTNET_ROLL_FORWARD=Major "$work/tool/sharpfuzz" "$build/TlsPcLink.$layer.dll"
done

export AFL_SKIP_BIN_CHECK=1 AFL_SKIP_CPUFREQ=1 AFL_NO_UI=1 AFL_NO_AFFINITY=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1
mkdir -p "$work/out"
findings=0
for target in "${targets[@]}"; do
    rm -rf "${work:?}/out/$target"
    afl-fuzz -i "$build/seeds/$target" -o "$work/out/$target" -t 10000 -m none -G 65536 -V "$seconds" \
        -- dotnet "$build/TlsPcLink.Fuzz.dll" "$target" >"$work/out/$target.log" 2>&1
    stat() { awk -v key="$1" '$1 == key { print $3 }' "$work/out/$target/default/fuzzer_stats"; }
    echo "$target: $(stat run_time) s, $(stat execs_done) runs, $(stat corpus_count) inputs kept, $(stat saved_crashes) crashes, $(stat saved_hangs) hangs"
    findings=$((findings + $(stat saved_crashes) + $(stat saved_hangs)))
done
[ "$findings" -eq 0 ]
