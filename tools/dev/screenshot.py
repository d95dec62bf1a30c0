"""Pictures of Xvfb's screen, which it keeps as an XWD file of 32-bit pixels."""
import struct
import zlib
from pathlib import Path

Rows = list[bytearray]  # red, green and blue bytes


def capture(screen: Path) -> Rows:
    """The smallest rectangle that holds all that is not black."""
    data = screen.read_bytes()
    header = struct.unpack_from(">25I", data)
    header_size, width, height, pitch, colors = (header[i] for i in (0, 4, 5, 12, 19))
    rows = []
    for y in range(height):
        start = header_size + 12 * colors + y * pitch
        row = bytearray(3 * width)
        for channel in range(3):
            row[channel::3] = data[start + 2 - channel:start + 4 * width:4]
        rows.append(row)

    used = [y for y, row in enumerate(rows) if row.strip(b"\0")]
    if not used:
        return []
    left, right = (min(len(row) - len(trim(row, b"\0")) for row in rows) // 3
                   for trim in (bytearray.lstrip, bytearray.rstrip))
    return [row[3 * left:3 * (width - right)] for row in rows[used[0]:used[-1] + 1]]


def png(rows: Rows) -> bytes:
    def chunk(kind: bytes, body: bytes) -> bytes:
        return len(body).to_bytes(4) + kind + body + zlib.crc32(kind + body).to_bytes(4)

    header = struct.pack(">IIBBBBB", len(rows[0]) // 3, len(rows), 8, 2, 0, 0, 0)
    pixels = zlib.compress(b"".join(b"\0" + row for row in rows))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels)
            + chunk(b"IEND", b""))
