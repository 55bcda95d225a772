"""Hypothesis strategies that damage good input."""

from hypothesis import strategies as st

_SCRAPS = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"'%,-.;=[]{}\\e9\xe9\xff"),
    *(b"\xef\xbb\xbf", b"\xff\xfe", b"nan", b"1e999", b"9" * 400, b"true", b"Total", b"```"),
]
_EDITS = st.tuples(
    st.floats(0, 1),
    st.sampled_from([0, 0, 1, 1, 2, 8, 10_000]),
    st.sampled_from(_SCRAPS) | st.binary(max_size=3),
)


def damaged_bytes(data):
    """The bytes, with a few stretches replaced."""

    def edited(edits):
        result = data
        for where, length, scrap in edits:
            start = round(where * len(result))
            result = result[:start] + scrap + result[start + length :]
        return result

    return st.lists(_EDITS, min_size=1, max_size=4).map(edited)


EXTREMES = st.sampled_from([0, -1, 0.5, 1e-300, 1e-15, 1e15, 10**15, 10**400, "", "a\0", "1"])
SCALARS = st.one_of(
    EXTREMES, st.none(), st.booleans(), st.floats(), st.integers(), st.text(max_size=5), st.dates()
)
VALUES = st.one_of(
    SCALARS,
    st.lists(SCALARS, max_size=2),
    st.dictionaries(st.sampled_from(["name", "dist", "file", "sheet", "x"]), SCALARS, max_size=2),
)


def damage_somewhere(draw, value):
    """A copy of nested dicts and lists in which one value is replaced."""
    if not (isinstance(value, dict | list) and value) or draw(st.integers(0, 7)) == 7:
        return draw(VALUES)
    copy = value.copy()
    step = draw(st.sampled_from(list(copy) if isinstance(copy, dict) else range(len(copy))))
    copy[step] = damage_somewhere(draw, copy[step])
    return copy
