# A part of install.sh: how the Windows program or DLL in $FILE stands to Direct3D 8. Prints
#   exports    it is a wrapper or a mod loader
#   imports    it is linked to d3d8.dll, by name or by ordinal
#   neither
# or nothing, for any other kind of file.

function load(offset, count,    command, line, words, n, i) {
    command = sprintf("od -An -v -tu1 -j %.0f -N %d \"$FILE\" 2>/dev/null", offset, count)
    while ((command | getline line) > 0) {
        n = split(line, words)
        for (i = 1; i <= n; i++)
            byte[sprintf("%.0f", offset++)] = words[i] + 0
    }
    close(command)
}

function number(offset, size) {
    return size ? byte[sprintf("%.0f", offset)] + 256 * number(offset + 1, size - 1) : 0
}

# With a space for each character that is not printable.
function text(offset, count,    result, code) {
    for (load(offset, count); count-- > 0; result = result sprintf("%c", code))
        if ((code = number(offset++, 1)) < 32 || code > 126)
            code = 32
    return result
}

# 0 for an address that is in no section.
function offset_of(address,    i, at) {
    for (i = 0; i < section_count; i++) {
        at = sections + 40 * i
        if (address >= number(at + 12, 4) && address < number(at + 12, 4) + number(at + 16, 4))
            return address - number(at + 12, 4) + number(at + 20, 4)
    }
    return 0
}

function exports(    at, size) {
    at = offset_of(number(directories, 4))
    size = number(directories + 4, 4)
    return at && index(text(at, size < 65536 ? size : 65536), "Direct3DCreate8 ")
}

function imports(    at, name) {
    if (!(at = offset_of(number(directories + 8, 4))))
        return 0
    for (load(at, 20 * 200); (name = offset_of(number(at + 12, 4))); at += 20)
        if (tolower(text(name, 9)) == "d3d8.dll ")
            return 1
    return 0
}

BEGIN {
    load(0, 64)
    header = number(60, 4)
    load(header, 4096)
    magic = number(header + 24, 2) # 267 for 32 bits, and 523 for 64
    if (text(0, 2) != "MZ" || text(header, 2) != "PE" || (magic != 267 && magic != 523))
        exit
    section_count = number(header + 6, 2) % 97
    sections = header + 24 + number(header + 20, 2)
    directories = header + 24 + (magic == 523 ? 112 : 96)
    print exports() ? "exports" : imports() ? "imports" : "neither"
}
