#!/usr/bin/env bash
# Builds the Dockerfile on a base that is made from this machine's files, and prints a label with it. Run tools/pack.sh first.
# It needs root, buildah and iproute2. The container listens on every address, so all runs in a network of its own.
set -euo pipefail
if [ -z "${IN_OWN_NETWORK:-}" ]; then
    exec env IN_OWN_NETWORK=true unshare --net "$0"
fi
ip link set lo up
cd "$(dirname "$0")/.."
work=$(mktemp -d)
running=
trap '[ -z "$running" ] || kill "$running"; rm -rf "$work"' EXIT
buildah=(buildah --root "$work/storage" --runroot "$work/run" --storage-driver vfs)

mkdir -p "$work/base/bin" "$work/base/tmp"
programs=(/bin/bash /bin/sh /bin/mkdir /bin/chown)
cp -L "${programs[@]}" "$work/base/bin"
ldd "${programs[@]}" artifacts/standalone/{tlspclink,libSkiaSharp.so} | grep -o '[[:space:]]/[^ ]*' | sort -u | xargs cp -L --parents -t "$work/base"
base=$("${buildah[@]}" from scratch)
"${buildah[@]}" copy -q "$base" "$work/base" / >/dev/null
"${buildah[@]}" commit -q "$base" localhost/base >/dev/null

# Only Docker's format of an image has a health check.
"${buildah[@]}" bud -q --isolation chroot --format docker --pull-never --build-arg BASE=localhost/base -t localhost/tlspclink . >/dev/null
setting() { "${buildah[@]}" inspect --type image --format "$1" localhost/tlspclink; }
[ "$(setting '{{.Docker.Config.Volumes}}')" = 'map[/labels:{}]' ]
entry=$(setting '{{index .Docker.Config.Entrypoint 0}}')
health=$(setting '{{index .Docker.Config.Healthcheck.Test 1}}')
container=$("${buildah[@]}" from localhost/tlspclink)
run=("${buildah[@]}" run --isolation chroot --env TLSPCLINK_TOKEN=secret "$container" --)

if "${run[@]}" "$health" 2>/dev/null; then
    echo "The health check passes with nothing running." >&2
    exit 1
fi
start() { # OPTION...
    "${run[@]}" /bin/bash -c 'echo $$; exec "$0" "$@"' "$entry" "$@" >"$work/pid" 2>"$work/log" &
    for _ in $(seq 100); do
        ! "${run[@]}" "$health" 2>/dev/null || break
        sleep 0.2
    done
    running=$(cat "$work/pid")
    "${run[@]}" "$health" || { cat "$work/log"; exit 1; }
}
stop() {
    kill "$running"
    running=
    wait $!
}

start --media PTL-38
artifacts/standalone/tlspclink send golden-labels/asset-tag.job --to 127.0.0.1:9100 >/dev/null
label=$(find "$work/storage" -path '*/buildah-volumes/*' -name label-000001.png)
curl -fsS --noproxy '*' -H 'Host: host.docker.internal' -H 'Authorization: Bearer secret' http://127.0.0.1:9180/api/v1/labels/1.png |
    cmp - "$label"
[ "$(stat -c %u "$label")" = 10001 ]
stop

# A user's options take the place of the defaults. The container is asked at an address that is not 127.0.0.1.
run=("${buildah[@]}" run --isolation chroot "$container" --)
start --token own --out=/labels/own
artifacts/standalone/tlspclink send golden-labels/part-label.job --to 127.0.0.1:9100 >/dev/null
curl -fsS --noproxy '*' -H 'Authorization: Bearer own' http://127.0.0.2:9180/api/v1/labels/1.png |
    cmp - "$(find "$work/storage" -path '*/own/label-000001.png')"
stop
start --no-http --tcp 0.0.0.0:9101
artifacts/standalone/tlspclink send golden-labels/part-label.job --to 127.0.0.2:9101 >/dev/null
stop
echo "The container is healthy, prints as user 10001 into its volume, takes a user's options, and stops cleanly."
