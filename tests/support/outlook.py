"""Outlook's files made for a test: a dictionary of MAPI properties as a .msg or a winmail.dat."""

import struct

_END, _NONE, _FAT_SECTOR = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD
_SECTOR, _MINI_SECTOR, _MINI_CUTOFF = 512, 64, 4096
_EMBEDDED = 0x3701


def msg(properties, *attachments):
    """An attachment's data is bytes, or the arguments of this function for an embedded mail."""
    return compound(_storage(properties, attachments, header=32))


def _storage(properties, attachments=(), header=8):
    storage = {"__properties_version1.0": bytes(header)}
    for tag, value in properties.items():
        match value:
            case int():
                kind = 0x40 if value >> 32 else 0x03
                storage["__properties_version1.0"] += struct.pack("<HH4xQ", kind, tag, value)
            case str():
                storage[f"__substg1.0_{tag:04X}001F"] = value.encode("utf-16-le")
            case bytes():
                storage[f"__substg1.0_{tag:04X}0102"] = value
            case (inner, *files):
                storage[f"__substg1.0_{_EMBEDDED:04X}000D"] = _storage(inner, files, header=24)
    return storage | {f"__attach_version1.0_#{n:08X}": _storage(one) for n, one in enumerate(attachments)}


def winmail(properties, *attachments):
    data = b"\x78\x9f\x3e\x22\0\0" + _attribute(1, 0x9003, _property_list(properties))
    for attachment in attachments:
        data += _attribute(2, 0x9002, bytes(14)) + _attribute(2, 0x9005, _property_list(attachment))
    return data


def _attribute(level, name, value):
    return struct.pack("<BHHI", level, name, 6, len(value)) + value + struct.pack("<H", sum(value) % 65536)


def _property_list(properties):
    data = struct.pack("<I", len(properties))
    for tag, value in properties.items():
        match value:
            case int():
                data += struct.pack("<HHI", 0x03, tag, value)
                continue
            case str():
                kind, held = 0x1F, f"{value}\0".encode("utf-16-le")
            case bytes():
                kind, held = 0x102, value
            case _:
                kind, held = 0x0D, bytes(16) + winmail(*value)
        data += struct.pack("<HHII", kind, tag, 1, len(held)) + _padded(held, 4)
    return data


class _Chains:
    def __init__(self, size):
        self.size, self.data, self.links = size, bytearray(), []

    def add(self, data):
        start, count = len(self.links), -(-len(data) // self.size)
        self.data += _padded(data, self.size)
        self.links += [*range(start + 1, start + count), _END][:count]
        return start if count else _END

    def table(self):
        return _padded(struct.pack(f"<{len(self.links)}I", *self.links), _SECTOR, b"\xff")


def compound(root):
    """An OLE compound file (MS-CFB) of up to 7 MB, from nested dictionaries of streams."""
    sectors, mini = _Chains(_SECTOR), _Chains(_MINI_SECTOR)
    entries = [None]

    def add_children(storage):
        sibling = _NONE
        for name, held in storage.items():
            if isinstance(held, dict):
                entries.append(_entry(name, 1, sibling, child=add_children(held)))
            else:
                start = (mini if len(held) < _MINI_CUTOFF else sectors).add(held)
                entries.append(_entry(name, 2, sibling, start=start, size=len(held)))
            sibling = len(entries) - 1
        return sibling

    child = add_children(root)
    entries[0] = _entry("Root HistoryEntry", 5, _NONE, child, sectors.add(bytes(mini.data)), len(mini.data))
    mini_table, directory = sectors.add(mini.table()), sectors.add(b"".join(entries))
    first, count = len(sectors.links), len(sectors.links) // 127 + 1
    sectors.links += [_FAT_SECTOR] * count
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 0x3E, 3, 0xFFFE, 9, 6)
    header += struct.pack("<2I4x2I", count, directory, _MINI_CUTOFF, mini_table)
    header += struct.pack(f"<3I{count}I", len(mini.table()) // _SECTOR, _END, 0, *range(first, first + count))
    return _padded(header, _SECTOR, b"\xff") + sectors.data + sectors.table().ljust(count * _SECTOR, b"\xff")


def _entry(name, kind, sibling, child=_NONE, start=0, size=0):
    wide = f"{name}\0".encode("utf-16-le")
    return struct.pack("<64sHBB3I36xIQ", wide, len(wide), kind, 1, _NONE, sibling, child, start, size)


def _padded(data, size, filler=b"\0"):
    return data + filler * (-len(data) % size)
