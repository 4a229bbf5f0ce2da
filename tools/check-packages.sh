#!/usr/bin/env bash
# Uses what tools/pack.sh built as a customer would: installed outside the checkout, with a label printed by each.
set -euo pipefail
source "$(dirname "$0")/customer-setup.sh"

too_large=$(find "$packages" -name '*.nupkg' -size +15000000c)
[ -z "$too_large" ] || { echo "Over 15 MB: $too_large" >&2; exit 1; }

cc -o modem-host "$repository/tests/hosts/modem-host.c"
mkdir golden
cp "$repository/golden-labels/part-label#label-1.verified.png" golden/label-000001.png
cp "$repository/golden-labels/part-label.job" .
print_with() {
    "$@" check --strict part-label.job | tail -n 1
    for line in TLSPCLINK_TCP TLSPCLINK_PTY; do
        "$@" test --golden golden -- /bin/sh -c "\"\$@\" send part-label.job --to \"\$$line\" >/dev/null" sh "$@"
    done
    "$@" serve --tcp 0 --no-http --out modem -- /bin/sh -c '"$0" "$TLSPCLINK_PTY"' "$work/modem-host" 2>serve.log
    "$@" serve --tcp 0 --http 0 --ready-file ready.json 2>serve.log &
    local server=$! status=0
    timeout 60 sh -c 'until [ -e ready.json ]; do sleep 0.1; done' &&
        curl -fsS --noproxy '*' -H 'Accept: image/png' --data-binary @part-label.job -o rendered.png \
            "$(sed 's/.*"http":"\([^"]*\)".*/\1/' ready.json)/api/v1/render" || status=$?
    kill $server
    wait $server
    [ $status -eq 0 ]
    "$@" render part-label.job --out rendered >/dev/null
    cmp rendered.png rendered/label-000001.png
    rm -r rendered rendered.png
}

echo "The tool:"
dotnet tool install tlspclink --version "$version" --tool-path tool >/dev/null
print_with "$work/tool/tlspclink"
find tool -name LiberationMono-LICENSE.txt | grep -q .

echo "The standalone build, with no .NET in reach:"
cp -r "$repository/artifacts/standalone" .
print_with /usr/bin/env DOTNET_ROOT=/nowhere PATH=/nowhere "$work/standalone/tlspclink"
[ -f standalone/LiberationMono-LICENSE.txt ]

echo "The library:"
mkdir customer
cp "$repository"/samples/LabelTests/*.* "$repository"/Directory.*.props "$repository/.editorconfig" customer
dotnet test customer -v quiet -p:EmulatorVersion="$version" -p:NuGetAudit=false -p:NoWarn='CA1707%3BCS1591%3BNU1507' | tail -n 20 | tee library.log
grep -q '^Passed!.*Skipped: *0,' library.log
[ -f customer/bin/Debug/net10.0/libtlspclink-x64.so ]
[ -f customer/bin/Debug/net10.0/libtlspclink-arm64.so ]
