#!/bin/sh
# A part of install.sh: lists the programs that use Direct3D 8.
# shellcheck disable=SC2154 # install.sh sets $release

# shellcheck source=packaging/installer/steam.sh
. "$release/installer/steam.sh"

# The folders in which Lutris and Heroic say that they have put games.
launchers_folders() {
    for settings in "${XDG_CONFIG_HOME:-$HOME/.config}" "${XDG_DATA_HOME:-$HOME/.local/share}" \
        "$HOME"/.var/app/*/config "$HOME"/.var/app/*/data "$HOME/Library/Application Support"; do
        { cat "$settings"/lutris/games/*.yml 2>/dev/null || : && echo; } |
            sed -n "s|^ *exe: *[\"']\{0,1\}\(/..*\)/[^/]*|\1|p"
        cat "$settings"/heroic/*/installed.json "$settings"/heroic/*/*/installed.json \
            "$settings/heroic/sideload_apps/library.json" 2>/dev/null | tr '{,}' '\n' |
            sed -nE 's#^ *"(install_path|folder_name)": *"(/[^"]+)".*#\2#p'
    done
}

usual_places() {
    data=${XDG_DATA_HOME:-$HOME/.local/share}
    steam_libraries | sed 's|$|/common|'
    launchers_folders
    printf '%s\n' "$HOME/Games" "${WINEPREFIX:-}" "$HOME/.wine" "$data/wineprefixes" \
        "$data/bottles/bottles" "$HOME/.var/app/com.usebottles.bottles/data/bottles/bottles" \
        "$HOME/.PlayOnLinux/wineprefix" "$HOME/Library/Application Support/CrossOver/Bottles"
}

# Programs and engine DLLs that mention Direct3D 8. None of that age is as large as 100 MB.
candidates_in() {
    find "$1" \( -ipath '*/drive_c/windows' -o -path '*/common/Proton*/files' -o \
        -path '*/lib*/wine' -o -name 'SteamLinuxRuntime*' -o -name octavo-backup \) -prune -o \
        -type f \( -iname '*.exe' -o -iname '*.dll' -o -iname '*.ren' \) -size -200000 \
        -exec grep -liF -e d3d8.dll -e Direct3DCreate8 -- {} + 2>/dev/null || :
}

uses_direct3d_8() {
    case $(FILE=$1 awk -f "$release/installer/linkage.awk") in
    imports) ;;
    neither) grep -qF Direct3DCreate8 -- "$1" ;; # it may load the DLL as it runs
    *) false ;;
    esac
}

programs_in() {
    place=$1
    shift
    find "$place" -mindepth 1 -maxdepth 1 -type f -iname '*.exe' ! -iname 'unins*' \
        ! -iname '*setup*' ! -iname '*install*' ! -iname '*redist*' "$@"
}

# The programs beside an engine DLL, or in a folder above: those that name it, or else all, since
# many an engine takes the name from its settings.
programs_of_engine() {
    above=${1%/*}
    for _ in 1 2 3; do
        programs_in "$above" -exec grep -liF -e "${1##*/}" -- {} + | grep . ||
            programs_in "$above" | grep . && return
        [ "$above" != "$2" ] || return 0
        above=${above%/*}
    done
}

games_in() {
    candidates_in "$1" | while IFS= read -r file; do
        uses_direct3d_8 "$file" || continue
        case $file in
        *.[Ee][Xx][Ee]) printf '%s\n' "$file" ;;
        *) programs_of_engine "$file" "$1" ;;
        esac
    done
}

list_games() {
    export LC_ALL=C # programs are not text
    for place; do
        [ -d "$place" ] || fail "$place is not a folder"
    done
    if [ $# = 0 ]; then usual_places; else printf '%s\n' "$@"; fi |
        while IFS= read -r place; do [ ! -d "$place" ] || real_folder "$place"; done | sort -u |
        while IFS= read -r place; do games_in "$place"; done | sort -u | grep . ||
        echo 'No Direct3D 8 game was found.' >&2
}
