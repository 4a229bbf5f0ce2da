#!/usr/bin/env bash
# Uses the packed library in solutions that have SkiaSharp of their own. Run tools/pack.sh first.
set -euo pipefail
# SkiaSharp, its native package, and what comparing, a model's own fonts and the solution's own drawing must give.
cases=(
    "3.119.0 SkiaSharp.NativeAssets.Linux.NoDependencies right SetupException right"
    "3.119.4 SkiaSharp.NativeAssets.Linux right SetupException right"
    "4.148.0 SkiaSharp.NativeAssets.Linux.NoDependencies right right right"
    "4.157.0 SkiaSharp.NativeAssets.Linux right right right"
    "4.157.0 none SetupException SetupException TypeInitializationException"
)

# Fill the user's cache from the usual sources.
download=$(mktemp -d)
for case in "${cases[@]}"; do
    read -r skia native _ <<<"$case"
    [ "$native" != none ] || continue
    cat >"$download/download.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
  <ItemGroup><PackageReference Include="SkiaSharp;$native" Version="$skia" /></ItemGroup>
</Project>
PROJECT
    dotnet restore "$download" -v quiet
done
rm -r "$download"

source "$(dirname "$0")/customer-setup.sh"
for case in "${cases[@]}"; do
    read -r skia native comparing fonts drawing <<<"$case"
    echo "Beside SkiaSharp $skia with $native:"
    rm -rf customer labels
    mkdir customer
    cp "$repository"/tools/SkiaNeighbour/*.* "$repository"/Directory.*.props "$repository/.editorconfig" customer
    dotnet build customer -o customer/out -v quiet -p:EmulatorVersion="$version" -p:Skia="$skia" -p:SkiaNative="${native#none}" \
        -p:NuGetAudit=false -p:NoWarn=NU1507 >build.log || { cat build.log; exit 1; }
    customer/out/SkiaNeighbour "$repository/tests/Released/1" labels | tee results
    printf 'comparing: %s\nown fonts: %s\nown drawing: %s\n' "$comparing" "$fonts" "$drawing" | cmp - results

    # The first case has compared the dots. All others must write the same files, even where they cannot compare.
    [ -d first ] || cp -r labels first
    diff -r first labels
done
