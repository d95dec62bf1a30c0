#!/bin/sh
# Installs Octavo for one game under Wine or Proton, undoes that, or lists the games that it suits.
# It keeps to the tools that SteamOS and macOS have.
#
# What it replaced is kept in octavo-backup/ beside the game:
#   original/    the DLL that was there, if any
#   installed    the checksum of our DLL
#   chained      present if our DLL is d3d8Hooked.dll, behind a mod loader
#   programs/    a folder for each executable, with its Wine prefix and its earlier override
set -eu

usage='usage: install.sh [--undo] GAME.exe
       install.sh --find [FOLDER...]
WINEPREFIX names the prefix, and WINE the loader (default wine). The default prefix is
that of Proton for a Steam game, or the one that the game lies in, or else ~/.wine.'
# With the star it also outranks an override that winetricks made for the whole prefix.
value='*d3d8'

fail() {
    printf 'install.sh: %s\n' "$1" >&2
    exit 1
}

# Absolute and without links. A folder that does not exist stays as it was given.
real_folder() {
    (CDPATH='' cd -P -- "$1" 2>/dev/null && pwd -P) || printf '%s\n' "$1"
}

folder_of_script() {
    script=$0
    while link=$(readlink -- "$script"); do
        case $link in
        /*) script=$link ;;
        *) script=$(dirname -- "$script")/$link ;;
        esac
    done
    real_folder "$(dirname -- "$script")"
}

# ---- The prefix and its registry ----

# Sets game_prefix, if the game's place tells.
find_prefix() {
    game_prefix=
    case $folder/ in
    */drive_c/*)
        [ ! -f "${game%/drive_c/*}/user.reg" ] || game_prefix=${game%/drive_c/*}
        ;;
    esac
    case $game_prefix:$given_folder/:$folder/ in
    :*/[Ss]team[Aa]pps/common/*)
        # shellcheck source=packaging/installer/steam.sh
        . "$release/installer/steam.sh"
        manifests=$(steam_manifests "$folder" && steam_manifests "$given_folder")
        [ -n "$manifests" ] || return 0
        game_prefix=$(proton_prefix "$manifests")
        [ -n "$game_prefix${WINEPREFIX:-}" ] || [ -d "$record" ] ||
            fail "Proton has no prefix for this game: start it once in Steam, or set WINEPREFIX"
        ;;
    esac
}

# Wine's server keeps the prefix's folder open. Without /proc there is no telling.
prefix_may_be_in_use() {
    [ -d /proc/self ] || return 0
    grep -ls '^wineserver' /proc/[0-9]*/comm | while IFS= read -r server; do
        for open in "${server%comm}"fd/*; do readlink "$open"; done
    done | grep -qxF -- "$WINEPREFIX"
}

# A launcher's prefix belongs to a Wine of its own, and any other would convert it.
wine_suits_prefix() {
    case $WINEPREFIX in */compatdata/*/pfx) return 1 ;; esac
    [ -z "${WINE:-}" ] || return 0
    command -v wine >/dev/null &&
        { [ "$WINEPREFIX" != "$game_prefix" ] || [ "$WINEPREFIX" = "$home_prefix" ]; }
}

open_registry() {
    [ -f "$WINEPREFIX/user.reg" ] || fail "$WINEPREFIX is not a Wine prefix: set WINEPREFIX"
    registry=registry_through_wine
    if ! wine_suits_prefix && ! prefix_may_be_in_use; then
        registry=registry_in_file
    elif ! $registry query 'HKCU\Software\Wine'; then
        fail "'$wine' does not run in $WINEPREFIX: close what runs there, or set WINE. It said: $(
            cat "$answer")"
    fi
}

# Wine's services keep a pipe open for seconds, so its answer goes to a file.
registry_through_wine() {
    WINEDEBUG=-all "$wine" reg "$@" </dev/null >"$answer" 2>&1
}

# The same commands, on the file of a prefix in which nothing runs.
registry_in_file() {
    file=$WINEPREFIX/user.reg
    set -- env LC_ALL=C COMMAND="$1" KEY="$2" VALUE="${4:-}" DATA="${6:-}" \
        awk -f "$release/installer/registry.awk"
    case $3 in
    COMMAND=query) "$@" <"$file" >"$answer" 2>&1 ;;
    *)
        { cp -p "$file" "$file.new" && "$@" <"$file" >"$file.new" && mv -f "$file.new" "$file"; } \
            2>"$answer" || { rm -f "$file.new" && false; }
        ;;
    esac
}

record_override() {
    mkdir -p "$record"
    printf '%s\n' "$WINEPREFIX" >"$record/prefix"
    printf '%s\n' "$architecture" >"$record/architecture"
    if $registry query "$overrides" /v "$value"; then
        tr -d '\r' <"$answer" | sed -n 's/^.*REG_SZ *//p' >"$record/override"
    fi
    : >"$record/new-keys"
    for key in "$overrides" "$settings" "$all_settings"; do
        $registry query "$key" || printf '%s\n' "$key" >>"$record/new-keys"
    done
}

restore_override() {
    if [ -f "$record/override" ]; then
        $registry add "$overrides" /v "$value" /d "$(cat "$record/override")" /f || return
    elif $registry query "$overrides" /v "$value"; then
        $registry delete "$overrides" /v "$value" /f || return
    fi
    # A key that has gained other settings since then stays.
    while IFS= read -r key; do
        if $registry query "$key" && ! grep -qiF -e '    REG_' -e "${key#HKCU}\\" "$answer"; then
            $registry delete "$key" /f || return
        fi
    done <"$record/new-keys"
}

# ---- The game's folder ----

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

check_dll_is_ours() {
    if [ -e "$dll" ] && [ "$(cksum <"$dll")" != "$(cat "$backup/installed")" ]; then
        fail "$dll has been replaced since Octavo was installed: move it away first"
    fi
}

# Wine ignores letter case, so a D3D8.DLL counts too.
each_file_called() {
    wanted=$1
    shift
    find "$folder" -mindepth 1 -maxdepth 1 -iname "$wanted" "$@"
}

# A loader has the name that it passes on to in its text, perhaps as UTF-16.
has_mod_loader() {
    each_file_called d3d8.dll -exec cat {} + 2>/dev/null | LC_ALL=C tr -d '\000' |
        LC_ALL=C grep -i 'Hooked\.dll' >/dev/null
}

put_dll_in() {
    dll=$folder/d3d8.dll
    if has_mod_loader; then
        dll=$folder/d3d8Hooked.dll
        : >"$backup/chained"
    fi
    each_file_called "${dll##*/}" -exec mv {} "$backup/original/" ';'
    cksum <"$backup/new.dll" >"$backup/installed"
    mv -f "$backup/new.dll" "$dll"
}

take_dll_out() {
    [ ! -f "$backup/installed" ] || rm -f "$dll"
    for original in "$backup"/original/*; do
        if [ -e "$original" ] || [ -L "$original" ]; then mv "$original" "$folder/"; fi
    done
    rm -f "$backup/installed" "$backup/chained"
}

# Removes this program's record. After the last one, puts the folder back as it was.
forget_program() {
    rm -rf "$record"
    rmdir "$backup/programs" 2>/dev/null || return 0
    take_dll_out
    rm -f "$backup/new.dll"
    rmdir "$backup/original" "$backup"
}

# ---- The commands ----

choose_prefix() {
    find_prefix
    [ -n "${WINEPREFIX:-}" ] || [ ! -d "$record" ] || WINEPREFIX=$(cat "$record/prefix")
    WINEPREFIX=$(real_folder "${WINEPREFIX:-${game_prefix:-$home_prefix}}")
}

install() {
    find_architecture
    choose_prefix
    source=$release/$architecture/d3d8.dll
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
    open_registry

    mkdir -p "$backup/original" "$backup/programs" || fail "cannot write to $folder"
    take_back=:
    if [ ! -d "$record" ]; then
        take_back=forget_program
        record_override
    fi
    if ! cp "$source" "$backup/new.dll" 2>"$answer" ||
        ! $registry add "$overrides" /v "$value" /d native,builtin /f; then
        rm -f "$backup/new.dll"
        $take_back
        fail "could not install, and changed nothing: $(cat "$answer")"
    fi

    # An upgrade chooses afresh, since a loader may have gone, or have been moved aside.
    take_dll_out
    put_dll_in
    printf 'Installed the %s-bit Octavo for %s, in the prefix %s.\n' "${architecture#x}" "$game" \
        "$WINEPREFIX"
    [ ! -f "$backup/chained" ] ||
        echo 'The d3d8.dll there is a mod loader. It stays, and passes on to d3d8Hooked.dll.'
    [ -z "$(ls "$backup/original")" ] || printf 'The earlier DLL is in %s.\n' "$backup/original"
}

undo() {
    [ -d "$record" ] || fail "Octavo is not installed for $game"
    check_dll_is_ours
    WINEPREFIX=$(cat "$record/prefix")
    # A prefix that is gone has taken the override with it.
    if [ -e "$WINEPREFIX" ]; then
        find_prefix
        open_registry
        restore_override || fail "could not restore the override: $(cat "$answer")"
    fi
    forget_program
    printf 'Removed Octavo for %s.\n' "$game"
}

release=$(folder_of_script)
action=install
case ${1:-} in
-h | --help) printf '%s\n' "$usage" && exit ;;
--undo) action=undo && shift ;;
--find)
    shift
    # shellcheck source=packaging/installer/find.sh
    . "$release/installer/find.sh"
    list_games "$@"
    exit
    ;;
esac
[ $# = 1 ] || fail "$usage"
[ -d "$(dirname -- "$1")" ] || fail "$1: no such file"

folder=$(real_folder "$(dirname -- "$1")")
# With its links, for a game that has been moved out of Steam's folder and linked back.
given_folder=$(CDPATH='' cd -- "$(dirname -- "$1")" && pwd)
name=$(basename -- "$1")
game=$folder/$name dll=$folder/d3d8.dll backup=$folder/octavo-backup
[ ! -f "$backup/chained" ] || dll=$folder/d3d8Hooked.dll
[ $action = undo ] || [ -f "$game" ] || fail "$1: no such file"
record=$backup/programs/$(printf %s "$name" | tr '[:upper:]' '[:lower:]')
all_settings='HKCU\Software\Wine\AppDefaults'
settings="$all_settings\\$name"
overrides="$settings\\DllOverrides"

wine=${WINE:-wine}
home_prefix=$(real_folder "${HOME:-}/.wine")
export WINEPREFIX
answer=$(mktemp)
trap 'rm -f "$answer"' EXIT
$action
