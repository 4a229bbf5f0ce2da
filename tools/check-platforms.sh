#!/usr/bin/env bash
# Runs the Windows build under Wine and the Arm64 build under qemu, on Linux x64: the goldens, every glyph, a TCP exchange,
# and "test" with a host. It needs a build of the solution, and the Debian packages that .ci/run lists.
# Usage: tools/check-platforms.sh [win-x64|linux-arm64]...
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
platforms=("$@")
[ $# -gt 0 ] || platforms=(win-x64 linux-arm64)
work=$(mktemp -d)
server=
finish() {
    [ -z "$server" ] || kill "$server" 2>/dev/null || true
    [ ! -d "$work/wine" ] || wineserver -k || true
    rm -rf "$work"
}
trap finish EXIT

export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mshtml='

# .NET maps its compiled code twice. Under Wine 8 it then crashes when it frees some.
export DOTNET_EnableWriteXorExecute=0

assert_same_dots() { # APPROVED-FOLDER PRINTED-FOLDER
    /usr/bin/python3 "$repository/tools/same-dots.py" "$1" "$2"
}

# Starting the command is most of its time here, so one run prints all jobs. It numbers their pictures in one sequence.
check_goldens() {
    local job kind picture
    local -A count=([label]=0 [strip]=0)
    cp -r "$repository/golden-labels" .
    mkdir approved part-label
    for job in golden-labels/*.job; do
        for kind in label strip; do
            while read -r picture; do
                count[$kind]=$((count[$kind] + 1))
                cp "$picture" "$(printf 'approved/%s-%06d.png' $kind "${count[$kind]}")"
            done < <(find golden-labels -path "${job%.job}#$kind-*.verified.png" | sort -V)
        done
    done
    cp 'golden-labels/part-label#label-1.verified.png' part-label/label-000001.png
    "${tlspclink[@]}" render golden-labels/*.job --out printed >/dev/null 2>render.log || { cat render.log; exit 1; }
    assert_same_dots approved printed
}

# The resized font in the model is the one that Skia shapes at run time.
check_glyphs() {
    cp -r "$repository/tests/Released/1" released
    "${tlspclink[@]}" render released/jobs/glyphs.job --media 384dots --out glyphs >/dev/null 2>&1
    assert_same_dots released/glyphs glyphs
    mkdir resized-approved
    cp released/labels/label-000017.png resized-approved/label-000001.png
    "${tlspclink[@]}" render released/jobs/flawed.job --model released/model.json --media 2x1.5in --out resized >/dev/null 2>&1 || true
    assert_same_dots resized-approved resized
}

check_tcp() {
    "${tlspclink[@]}" serve --tcp 0 --http 0 --ready-file ready.json --out served >serve.log 2>&1 &
    server=$!
    timeout 120 sh -c 'until [ -e ready.json ]; do sleep 0.1; done' || { cat serve.log; exit 1; }
    local address replies
    address=$(sed 's/.*"tcp":"\([^"]*\)".*/\1/' ready.json)
    exec 3<>"/dev/tcp/${address/://}"
    printf '\002a\002L190000600100010A\rE\002G\002v' >&3
    read -r -N 28 -t 120 replies <&3
    exec 3>&-
    [ "$replies" = $'00CCVersion 01.01 12/21/00\r0' ] || { echo "Wrong replies: $replies"; exit 1; }
    [ "$(wc -l <served/labels.jsonl)" -eq 2 ]
    curl -fsS --noproxy '*' "$(sed 's/.*"http":"\([^"]*\)".*/\1/' ready.json)/api/v1/labels/2.png" | cmp - served/label-000002.png
    kill "$server"
    wait "$server" || true
    server=
    echo "The replies over TCP are right."
}

check_batch_arguments() {
    printf '@echo [%%1] [%%2] [%%3]>arguments.txt\r\n' >bin/show.cmd
    "${tlspclink[@]}" serve --tcp 0 --no-http --out shown -- show 'a&echo>ran.txt' 'b|c' 'd^e' 2>show.log || { cat show.log; exit 1; }
    [ "$(tr -d '\r' <arguments.txt)" = '["a&echo>ran.txt"] ["b|c"] ["d^e"]' ] || { cat arguments.txt; exit 1; }
    [ ! -e ran.txt ]
    "${tlspclink[@]}" serve --tcp 0 --no-http --out shown -- show '%PATH%' 2>show.log && exit 1
    grep -q 'cmd.exe would change' show.log
    echo "A batch file gets its arguments as text."
}

# On Windows a serial port's read ignores its token, so only closing the port lets the command end.
# Wine 8's loader sometimes crashes, and keeps its lock, if it loads libSkiaSharp while a COM port is open. No thread
# can start after that. So this one label is drawn on the stand-in canvas.
check_forwarding_ends() {
    WINEDLLOVERRIDES='mshtml,libSkiaSharp=' dotnet run --no-build --project "$repository/src/TlsPcLink.Cli" -- serve --tcp 0 --no-http --pty "$PWD/port" --out real -- \
        timeout 120 wine app/tlspclink.exe serve --tcp 0 --no-http --forward COM1 --out middle -- host >forward.log 2>&1 ||
        { cat forward.log; exit 1; }
    wineserver -w
    [ "$(wc -l <real/labels.jsonl)" -eq 1 ]
    echo "Forwarding to COM1 delivers its label, and ends."
}

# The guide's commands, with this system's own build. Wine's server lists all its objects if it gets SIGHUP.
check_old_program() {
    x86_64-w64-mingw32-gcc -o old.exe "$repository/tests/hosts/windows-host.c"
    wine reg add 'HKLM\Software\Wine\Ports' /v COM1 /d "$PWD/port" /f >/dev/null 2>&1
    wineserver -w
    dotnet run --no-build --project "$repository/src/TlsPcLink.Cli" -- serve --tcp 0 --no-http --pty "$PWD/port" --out old -- \
        wine old.exe >old.log 2>&1 || { cat old.log; exit 1; }
    wineserver -w
    grep -q 'From Windows' old/labels.jsonl
    [ "$(wc -l <old.log)" -lt 50 ] || { head -n 50 old.log; exit 1; }
    echo "A Win32 program prints on COM1."
}

for platform in "${platforms[@]}"; do
    echo "== $platform"
    mkdir "$work/$platform"
    cd "$work/$platform"
    dotnet publish "$repository/src/TlsPcLink.Cli" -c Release -r "$platform" --self-contained -o app -v quiet -p:PublishReadyToRun=true
    mkdir bin
    if [ "$platform" = win-x64 ]; then
        tlspclink=(wine app/tlspclink.exe)

        # As npm has it: a batch file for Windows, beside a shell script of the same name.
        printf '@app\\tlspclink.exe send golden-labels\\part-label.job --to %%TLSPCLINK_TCP%% >NUL\r\n' >bin/host.cmd
        printf '#!/bin/sh\nexit 9\n' >bin/host
        export WINEPATH="Z:${PWD//\//\\}\\bin"
    else
        qemu=(qemu-aarch64-static -L /usr/aarch64-linux-gnu)
        tlspclink=(env DOTNET_TieredCompilation=0 DOTNET_gcConcurrent=0 PATH="$PWD/bin:$PATH" "${qemu[@]}" app/tlspclink)

        # An Arm64 host that needs the preloaded library. Only that host gets it, not the programs that start it.
        aarch64-linux-gnu-gcc -o bin/modem-host "$repository/tests/hosts/modem-host.c"
        cat >bin/host <<HOST
#!/bin/sh
library=\$LD_PRELOAD
unset LD_PRELOAD
${qemu[*]} -E "LD_PRELOAD=\$library" bin/modem-host "\$TLSPCLINK_PTY" &&
    ${qemu[*]} app/tlspclink send golden-labels/part-label.job --to "\$TLSPCLINK_TCP" >/dev/null
HOST
        chmod +x bin/host
    fi
    check_goldens
    check_glyphs
    check_tcp
    if [ "$platform" = win-x64 ]; then
        check_batch_arguments
        check_old_program
        check_forwarding_ends
    fi
    "${tlspclink[@]}" test --golden part-label -- host 2>test.log || { cat test.log; exit 1; }
done
