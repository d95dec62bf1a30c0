# A part of install.sh: as much of reg.exe as it needs, on a prefix's user.reg.
# $COMMAND is query, add or delete, with $KEY, and perhaps $VALUE and $DATA.
# A query prints what it finds. The others print the whole file, changed.

function utf16(unit, following) {
    return sprintf(following ~ /[0-9A-Fa-f]/ ? "\\x%04x" : "\\x%x", unit)
}

# From UTF-8 to the form in which Wine writes it.
function escaped(text, special,    result, i, c, code, more) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        if ((code = byte[c]) < 128) {
            result = result (index("\\" special, c) ? "\\" : "") c
            continue
        }
        more = code >= 240 ? 3 : code >= 224 ? 2 : 1
        for (code %= more == 1 ? 32 : more == 2 ? 16 : 8; more > 0; more--)
            code = code * 64 + byte[substr(text, ++i, 1)] % 64
        if (code > 65535) {
            result = result utf16(55232 + int(code / 1024), "")
            code = 56320 + code % 1024
        }
        result = result utf16(code, substr(text, i + 1, 1))
    }
    return result
}

function starts_with(text, start) {
    return index(tolower(text), tolower(start)) == 1
}

# Blank lines are held back, since the one above a key belongs to it.
function put(line) {
    if (command != "query")
        printf "%s%s\n", blank_lines, line
    blank_lines = ""
}

function finish_key() {
    if (in_key && command == "add" && !added++)
        print setting
}

BEGIN {
    for (i = 1; i < 256; i++)
        byte[sprintf("%c", i)] = i
    command = ENVIRON["COMMAND"]
    key = "[" escaped(substr(ENVIRON["KEY"], length("HKCU\\") + 1), "[]")
    value = ENVIRON["VALUE"] == "" ? "" : "\"" escaped(ENVIRON["VALUE"], "\"") "\"="
    setting = value "\"" escaped(ENVIRON["DATA"], "\"") "\""
}

/^$/ {
    blank_lines = blank_lines "\n"
    next
}

/^\[/ {
    finish_key()
    in_key = starts_with($0, key "]")
    has_key_below = starts_with($0, key "\\\\")
    if (command == "query" && value == "" && (in_key || has_key_below)) {
        found = 1
        if (has_key_below)
            print "    REG_KEY"
    }
}

in_key && command == "delete" && value == "" {
    blank_lines = ""
    next
}

in_key && /^["@]/ && (value == "" || starts_with($0, value)) {
    found = 1
    if (command == "query")
        print "    REG_SZ    " substr($0, length(value) + 2, length($0) - length(value) - 2)
    else if (command == "add" && !added++)
        put(setting)
    next
}

{
    put($0)
}

END {
    if (command == "query")
        exit !found
    finish_key()
    if (command == "add" && !added)
        print "\n" key "] 0\n" setting
    printf "%s", blank_lines
}
