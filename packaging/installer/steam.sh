#!/bin/sh
# A part of install.sh: where Steam keeps its games and Proton's prefixes.

# The values of a key in one of Steam's text files. The key is a pattern, in small letters.
steam_values() {
    [ -f "$2" ] || return 0
    LC_ALL=C awk -F'"' -v key="^($1)\$" 'tolower($2) ~ key && NF > 4 { print $4 }' <"$2"
}

# The folder steamapps of each library, one on a line.
steam_libraries() {
    flatpak=$HOME/.var/app/com.valvesoftware.Steam
    for steam in "$HOME/.steam/steam" "$HOME/.steam/root" "$HOME/.local/share/Steam" \
        "${XDG_DATA_HOME:-$HOME/.local/share}/Steam" "$flatpak/.local/share/Steam" \
        "$flatpak/data/Steam" "$HOME/snap/steam/common/.local/share/Steam" \
        "$HOME/Library/Application Support/Steam"; do
        printf '%s\n' "$steam"
        # An old Steam gives each path under a number instead.
        steam_values 'path|[0-9]+' "$steam/steamapps/libraryfolders.vdf"
        steam_values path "$steam/config/libraryfolders.vdf"
    done | sed -n 's|^/.*|&/steamapps|p'
}

# The manifests of the games that have their files in a folder.
steam_manifests() {
    case $1 in */[Ss]team[Aa]pps/common/*) ;; *) return 0 ;; esac
    inside=${1#*/[Ss]team[Aa]pps/common/}
    for manifest in "${1%/common/"$inside"}"/appmanifest_*.acf; do
        if steam_values installdir "$manifest" | grep -qixF -- "${inside%%/*}"; then
            printf '%s\n' "$manifest"
        fi
    done
}

# The first prefix of those games. On a Steam Deck it need not be in the game's own library.
proton_prefix() {
    printf '%s\n' "$1" | while IFS= read -r manifest; do
        number=${manifest##*_}
        { printf '%s\n' "${manifest%/*}" && steam_libraries; } | while IFS= read -r library; do
            prefix=$library/compatdata/${number%.acf}/pfx
            [ ! -f "$prefix/user.reg" ] || real_folder "$prefix"
        done
    done | sed -n 1p
}
