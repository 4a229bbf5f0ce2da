#!/usr/bin/env bash
# Builds what is released, into artifacts/:
#   packages/     the library, its adapter for Verify, and the .NET tool for each platform
#   standalone/   the command compiled ahead of time for this machine's platform; it needs no .NET
# The standalone build needs a C compiler and linker (Debian: gcc, libc6-dev and zlib1g-dev).
# The library for modem lines needs a compiler for the other processor too (Debian: gcc-aarch64-linux-gnu).
set -euo pipefail
cd "$(dirname "$0")/.."
rm -rf artifacts/packages artifacts/standalone
dotnet pack src/TlsPcLink.Emulator -c Release -o artifacts/packages -v quiet -p:RequirePreload=true
dotnet pack src/TlsPcLink.Verify -c Release -o artifacts/packages -v quiet
dotnet pack src/TlsPcLink.Cli -c Release -o artifacts/packages -v quiet -p:ForEachPlatform=true
dotnet publish src/TlsPcLink.Cli -c Release -o artifacts/standalone -v quiet --use-current-runtime -p:Standalone=true
du -k artifacts/packages/* artifacts/standalone | awk '{ printf "%6.1f MB  %s\n", $1 * 1024 / 1e6, $2 }'
