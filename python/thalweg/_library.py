"""Loads libthalweg, and declares what is used of thalweg.h and model.h."""

import ctypes
import os
import sys
from ctypes import POINTER, c_bool, c_char, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any


class Error(Exception):
    """A run has failed. The message gives the place, the cause and the remedy."""


class BadInput(Error, ValueError):
    """The input was refused, and nothing was changed."""


class Grid(ctypes.Structure):
    _fields_ = [("dimensions", c_int), ("nx", c_int), ("ny", c_int),
                ("dx", c_double), ("dy", c_double), ("x", c_double), ("y", c_double)]


class Budget(ctypes.Structure):
    _fields_ = [(name, c_double) for name in ("start", "now", "entered", "left", "error")]


class Term(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("kind", c_char_p), ("entered", c_double), ("left", c_double)]


Note = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
Progress = ctypes.CFUNCTYPE(c_bool, c_void_p, c_double, c_double)


class Observer(ctypes.Structure):
    _fields_ = [("note", Note), ("progress", Progress), ("context", c_void_p)]


Message = c_char * 2048
BAD_INPUT = 2

# The arguments of the functions that can fail, without the last, which takes the message.
FALLIBLE: dict[str, list[Any]] = {
    "case_open": [c_char_p, POINTER(c_void_p)],
    "case_from_grid": [POINTER(Grid), POINTER(c_void_p)],
    "case_set": [c_void_p, c_char_p, c_char_p],
    "case_set_field": [c_void_p, c_char_p, c_void_p, c_size_t],
    "case_output": [c_void_p, POINTER(c_char_p)],
    "run": [c_void_p, POINTER(Observer)],
    "example_write": [c_char_p, c_char_p],
    "model_open": [c_void_p, POINTER(Observer), POINTER(c_void_p)],
    "model_step": [c_void_p, c_double],
    "model_get": [c_void_p, c_char_p, c_void_p, c_size_t],
    "model_set": [c_void_p, c_char_p, c_double],
    "model_set_rain": [c_void_p, c_void_p, c_size_t],
    "model_set_wind": [c_void_p, c_void_p, c_void_p, c_size_t],
    "model_set_pressure": [c_void_p, c_void_p, c_size_t],
}

# The results and the arguments of the others.
INFALLIBLE: dict[str, tuple[Any, list[Any]]] = {
    "version": (c_char_p, []),
    "case_free": (None, [c_void_p]),
    "model_free": (None, [c_void_p]),
    "model_grid": (Grid, [c_void_p]),
    "model_pixel_grid": (Grid, [c_void_p]),
    "model_time": (c_double, [c_void_p]),
    "model_end": (c_double, [c_void_p]),
    "model_next_record": (c_double, [c_void_p]),
    "model_budget": (Budget, [c_void_p]),
    "model_term_at": (POINTER(Term), [c_void_p, c_size_t]),
}


def locate() -> str:
    """That of this installation, even if it has been moved; else the system's."""
    name = "libthalweg.0.dylib" if sys.platform == "darwin" else "libthalweg.so.0"
    here = Path(__file__).resolve().parent
    if not (here / "directories.txt").exists():
        return name
    module, library = os.fsdecode((here / "directories.txt").read_bytes()).splitlines()
    places = (here / os.path.relpath(library, module) / name, Path(library) / name)
    return next((str(place) for place in places if place.exists()), name)


def load() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(os.environ.get("THALWEG_LIBRARY") or locate())
    except OSError as fault:
        raise ImportError(f"{fault}; run `make install`, or set THALWEG_LIBRARY to the "
                          "library's path") from fault
    fallible = {name: (c_int, [*types, POINTER(Message)]) for name, types in FALLIBLE.items()}
    for name, (result, arguments) in {**fallible, **INFALLIBLE}.items():
        function = getattr(loaded, "thalweg_" + name)
        function.restype, function.argtypes = result, arguments
    return loaded


library = load()


def call(name: str, *arguments: object) -> None:
    """Calls a function that can fail, and turns its failure into an exception."""
    message = Message()
    status = getattr(library, "thalweg_" + name)(*arguments, message)
    if status != 0:
        raise (BadInput if status == BAD_INPUT else Error)(message.value.decode(errors="replace"))
