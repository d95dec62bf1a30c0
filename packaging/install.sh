#!/bin/sh
# Installs Octavo for one game under Wine, or undoes that.
#
# What it replaced is kept in octavo-backup/ beside the game:
#   original/    the d3d8.dll that was there, if any
#   installed    the checksum of our DLL
#   programs/    a folder for each executable, with its Wine prefix and its earlier override
set -eu

usage='usage: install.sh [--undo] GAME.exe
WINEPREFIX names the prefix (default ~/.wine), and WINE the loader (default wine).'
# With the star it also outranks an override that winetricks made for the whole prefix.
value='*d3d8'

fail() {
    printf 'install.sh: %s\n' "$1" >&2
    exit 1
}

# Wine's services keep a pipe open for seconds, so its answer goes to a file.
registry() {
    WINEDEBUG=-all "$wine" reg "$@" </dev/null >"$answer" 2>&1
}

# The bytes of the game at an offset, in hexadecimal.
bytes_at() {
    od -An -tx1 -j "$1" -N "$2" "$game" 2>/dev/null | tr -d ' \n'
}

find_architecture() {
    header=$(bytes_at 60 4 | sed 's/\(..\)\(..\)\(..\)\(..\)/\4\3\2\1/')
    case $(bytes_at 0 2)$(bytes_at $((0x0$header)) 6) in
    4d5a504500004c01) architecture=x32 ;;
    4d5a504500006486) architecture=x64 ;;
    *) fail "$game is not a Windows program for x86 or x86-64" ;;
    esac
}

check_wine() {
    [ -f "$WINEPREFIX/user.reg" ] || fail "$WINEPREFIX is not a Wine prefix: set WINEPREFIX"
    registry query 'HKCU\Software\Wine' ||
        fail "'$wine' does not run in $WINEPREFIX: set WINE. It said: $(cat "$answer")"
}

check_dll_is_ours() {
    if [ -e "$dll" ] && [ "$(cksum <"$dll")" != "$(cat "$backup/installed")" ]; then
        fail "$dll has been replaced since Octavo was installed: move it away first"
    fi
}

record_override() {
    mkdir -p "$record"
    printf '%s\n' "$WINEPREFIX" >"$record/prefix"
    printf '%s\n' "$architecture" >"$record/architecture"
    if registry query "$overrides" /v "$value"; then
        tr -d '\r' <"$answer" | sed -n 's/^.*REG_SZ *//p' >"$record/override"
    fi
    : >"$record/new-keys"
    for key in "$overrides" "$settings" "$all_settings"; do
        registry query "$key" || printf '%s\n' "$key" >>"$record/new-keys"
    done
}

restore_override() {
    if [ -f "$record/override" ]; then
        registry add "$overrides" /v "$value" /d "$(cat "$record/override")" /f || return
    elif registry query "$overrides" /v "$value"; then
        registry delete "$overrides" /v "$value" /f || return
    fi
    # A key that has gained other settings since then stays.
    while IFS= read -r key; do
        if registry query "$key" && ! grep -qiF -e '    REG_' -e "${key#HKCU}\\" "$answer"; then
            registry delete "$key" /f || return
        fi
    done <"$record/new-keys"
}

# Removes this program's record. After the last one, puts the folder back as it was.
forget_program() {
    rm -rf "$record"
    rmdir "$backup/programs" 2>/dev/null || return 0
    [ ! -f "$backup/installed" ] || rm -f "$dll" "$backup/installed"
    for original in "$backup"/original/*; do
        if [ -e "$original" ] || [ -L "$original" ]; then mv "$original" "$folder/"; fi
    done
    rm -f "$backup/new.dll"
    rmdir "$backup/original" "$backup"
}

install() {
    find_architecture
    source=$(dirname "$(readlink -f "$0")")/$architecture/d3d8.dll
    [ -f "$source" ] || fail "$source is missing: run install.sh from the unpacked release"
    if [ -e "$backup" ]; then
        [ -f "$backup/installed" ] || fail "$backup is in the way"
        check_dll_is_ours
        if cat "$backup"/programs/*/architecture | grep -qvx "$architecture"; then
            fail "Octavo is installed in $folder for a program of another architecture"
        fi
    fi
    if [ -d "$record" ] && [ "$(cat "$record/prefix")" != "$WINEPREFIX" ]; then
        fail "it is already installed in the prefix $(cat "$record/prefix"): undo that first"
    fi
    check_wine

    mkdir -p "$backup/original" "$backup/programs" || fail "cannot write to $folder"
    take_back=:
    if [ ! -d "$record" ]; then
        take_back=forget_program
        record_override
    fi
    if ! cp "$source" "$backup/new.dll" 2>"$answer" ||
        ! registry add "$overrides" /v "$value" /d native,builtin /f; then
        rm -f "$backup/new.dll"
        $take_back
        fail "could not install, and changed nothing: $(cat "$answer")"
    fi

    # Wine ignores letter case, so a D3D8.DLL counts too.
    [ -f "$backup/installed" ] ||
        find "$folder" -mindepth 1 -maxdepth 1 -iname d3d8.dll -exec mv {} "$backup/original/" ';'
    cksum <"$source" >"$backup/installed"
    mv -f "$backup/new.dll" "$dll"
    printf 'Installed the %s-bit Octavo for %s.\n' "${architecture#x}" "$game"
    [ -z "$(ls "$backup/original")" ] || printf 'The earlier DLL is in %s.\n' "$backup/original"
}

undo() {
    [ -d "$record" ] || fail "Octavo is not installed for $game"
    check_dll_is_ours
    WINEPREFIX=$(cat "$record/prefix")
    # A prefix that is gone has taken the override with it.
    if [ -e "$WINEPREFIX" ]; then
        check_wine
        restore_override || fail "could not restore the override: $(cat "$answer")"
    fi
    forget_program
    printf 'Removed Octavo for %s.\n' "$game"
}

action=install
case ${1:-} in
-h | --help) printf '%s\n' "$usage" && exit ;;
--undo) action=undo && shift ;;
esac
[ $# = 1 ] || fail "$usage"
[ -d "$(dirname -- "$1")" ] || fail "$1: no such file"

folder=$(readlink -f -- "$(dirname -- "$1")")
name=$(basename -- "$1")
game=$folder/$name dll=$folder/d3d8.dll backup=$folder/octavo-backup
[ $action = undo ] || [ -f "$game" ] || fail "$1: no such file"
record=$backup/programs/$(printf %s "$name" | tr '[:upper:]' '[:lower:]')
all_settings='HKCU\Software\Wine\AppDefaults'
settings="$all_settings\\$name"
overrides="$settings\\DllOverrides"

wine=${WINE:-wine}
WINEPREFIX=$(readlink -m -- "${WINEPREFIX:-$HOME/.wine}")
export WINEPREFIX
answer=$(mktemp)
trap 'rm -f "$answer"' EXIT
$action
