#!/usr/bin/env bash
# Runs the README's commands for installing, in a fresh clone and with no C compiler in reach, and then prints a label.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/clone" "$work/bin"
git -C "$repository" ls-files -z | tar -C "$repository" --null -T - -c | tar -C "$work/clone" -x
for program in dotnet sh chmod dirname mkdir uname mv; do
    ln -s "$(command -v $program)" "$work/bin"
done

# The tool goes to a home of its own. The packages that the build needs come from the user's cache.
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
[ ! -d ~/.nuget/NuGet ] || { mkdir -p "$work/home/.nuget" && cp -r ~/.nuget/NuGet "$work/home/.nuget"; }
as_new_user() {
    env NUGET_PACKAGES="$cache" DOTNET_CLI_HOME="$work/home" DOTNET_NOLOGO=1 DOTNET_ADD_GLOBAL_TOOLS_TO_PATH=0 \
        PATH="$work/bin:$work/home/.dotnet/tools" "$@"
}

cd "$work/clone"
commands=$(grep -E '^dotnet (pack|tool install) ' README.md)
[ "$(wc -l <<<"$commands")" -eq 2 ]
as_new_user sh -ec "$commands" >"$work/log" 2>&1 || { cat "$work/log"; exit 1; }
[ -z "$(find "$work/home" -name 'libtlspclink-*.so')" ]

mkdir golden
cp 'golden-labels/part-label#label-1.verified.png' golden/label-000001.png
as_new_user tlspclink test --golden golden -- \
    sh -c 'tlspclink send golden-labels/part-label.job --to "$TLSPCLINK_TCP" >/dev/null'
echo "The command installs with only the .NET SDK."
