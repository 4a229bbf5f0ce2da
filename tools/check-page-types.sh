#!/usr/bin/env bash
# Checks the front panel's scripts against types that are generated from the running emulator's OpenAPI document.
# It needs Node.js, and a build of the solution. Editors find the types afterwards too.
set -euo pipefail
cd "$(dirname "$0")/.."
mkdir -p artifacts
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
dotnet run --no-build --project src/TlsPcLink.Cli -- serve --tcp 0 --http 0 --out "$out/labels" -- \
    sh -c 'curl --silent --fail --output "$0" "$TLSPCLINK_HTTP/openapi.json"' artifacts/openapi.json \
    2>"$out/log" || { cat "$out/log"; exit 1; }
tools=(npx --yes --package typescript@5.9.3 --package openapi-typescript@7.13.0)
"${tools[@]}" openapi-typescript artifacts/openapi.json --output artifacts/openapi.d.ts
"${tools[@]}" tsc --project src/TlsPcLink.Web/jsconfig.json
