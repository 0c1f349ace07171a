"""What a note says. Tables and drawings repeat theirs, so each text is read once."""

from functools import lru_cache

from steelcheck import words

note_of = lru_cache(maxsize=4096)(words.read_note)
