# Sourced by the checks of the packages. It moves to an empty folder outside the checkout, where the project's own packages can
# come only from this build, and never enter the user's cache. Other packages come from that cache.
repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
packages=$repository/artifacts/packages
version=$(dotnet msbuild "$repository/src/TlsPcLink.Emulator" -getProperty:Version)
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

export NUGET_PACKAGES=$work/cache
cat >nuget.config <<CONFIG
<configuration>
  <packageSources><clear /><add key="built" value="$packages" /><add key="restored" value="$cache" /></packageSources>
  <packageSourceMapping>
    <packageSource key="built"><package pattern="tlspclink*" /></packageSource>
    <packageSource key="restored"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
CONFIG
