"""A reader of MBTiles and of Mapbox Vector Tiles with points, from their specifications."""
import gzip
import json
import sqlite3
import struct
from contextlib import closing


def read_varint(data, at):
    number = shift = 0
    while True:
        number |= (data[at] & 127) << shift
        at, shift = at + 1, shift + 7
        if data[at - 1] < 128:
            return number, at


def read_message(data):
    """Each field's values, by its number."""
    fields, at = {}, 0
    while at < len(data):
        key, at = read_varint(data, at)
        value, at = read_varint(data, at) if key & 7 in (0, 2) else ({1: 8, 5: 4}[key & 7], at)
        if key & 7:
            value, at = data[at:at + value], at + value
        fields.setdefault(key >> 3, []).append(value)
    assert at == len(data)
    return fields


def read_packed(data):
    at = 0
    while at < len(data):
        number, at = read_varint(data, at)
        yield number


def unzigzag(number):
    return (number >> 1) ^ -(number & 1)


def read_value(data):
    ((kind, (value,)),) = read_message(data).items()
    return {1: bytes.decode, 2: lambda bits: struct.unpack("<f", bits)[0], 3: lambda bits: struct.unpack("<d", bits)[0],
            5: int, 6: unzigzag, 7: bool}[kind](value)


def read_tile(data):
    """Each feature as x, y and its attributes."""
    (layer,) = map(read_message, read_message(gzip.decompress(data))[3])
    assert (layer[1], layer[5], layer[15]) == ([b"labels"], [4096], [2])
    assert len(set(layer[3])) == len(layer[3]) and len(set(layer[4])) == len(layer[4])
    keys, values = [key.decode() for key in layer[3]], [read_value(value) for value in layer[4]]
    features = []
    for feature in map(read_message, layer[2]):
        tags = list(read_packed(feature[2][0]))
        command, x, y = read_packed(feature[4][0])
        assert (feature[3], command) == ([1], 9)
        features.append((unzigzag(x), unzigzag(y), {keys[key]: values[value] for key, value in zip(tags[::2], tags[1::2])}))
    return features


def read_tile_set(path):
    """The metadata, and the tiles by level, column and row from the north."""
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        metadata = dict(database.execute("SELECT name, value FROM metadata"))
        tiles = {(level, column, 2 ** level - 1 - row): read_tile(data) for level, column, row, data in database.execute("SELECT * FROM tiles")}
    return {**metadata, "json": json.loads(metadata["json"])}, tiles
