"""Seeded damage to a file, for property tests."""

import re

SCRAPS = [
    *(
        b"",
        b"null",
        b"NaN",
        b"1e999",
        b"-1e308",
        b"0",
        b"-1",
        b"true",
        b"[]",
        b"{}",
        b'""',
        b"9" * 400,
    ),
    *(
        b",",
        b";",
        b"\n",
        b"(",
        b")",
        b"[",
        b"]",
        b"<",
        b'"',
        b"\0",
        b"\xff",
        b"*a",
        b"&a",
        b"!!int",
        b"? ",
    ),
]


def damaged(data, chance):
    """Replace, repeat or cut a few of its words, numbers and signs."""
    tokens = re.findall(rb"[\w.+-]+|\s+|.", data, re.S)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(tokens))
        span = chance.choice([1, 1, 1, 2, 7, len(tokens)])
        tokens[at : at + span] = [chance.choice([chance.choice(SCRAPS), chance.choice(tokens)])]
    return b"".join(tokens)
