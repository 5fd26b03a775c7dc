"""Thalweg, a fully well-balanced shallow-water flood solver.

    result = thalweg.open_result(thalweg.run("dem.tif", manning=0.03, rain=50, end="2h"))

Keywords are the program's settings, with _ for -. A list gives a setting that repeats, and an
array of the shape (ny, nx), with rows from the south, gives a field.
"""

from __future__ import annotations

import ctypes
import os
import signal
import threading
import weakref
from contextlib import contextmanager
from typing import TYPE_CHECKING, Callable, Iterator, NamedTuple, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library
from ._library import BadInput, Error, call, library

if TYPE_CHECKING:
    import xarray

__all__ = ["BadInput", "Budget", "Error", "Grid", "Model", "Term", "open_result", "run",
           "write_example"]
__version__: str = library.thalweg_version().decode()

PathLike = Union[str, "os.PathLike[str]"]
Log = Optional[Callable[[str], object]]


class Grid(NamedTuple):
    """Even cells, in metres. The corner is in the south-west. A shape (nx,) gives a channel."""

    shape: tuple[int, ...]
    dx: float
    dy: float | None = None
    corner: tuple[float, float] = (0, 0)


class Term(NamedTuple):
    """Volumes in m3. For a structure or a section they are forward and backward."""

    kind: str
    entered: float
    left: float


class Budget(NamedTuple):
    """Volumes in m3 since the start, and the share of them that is not accounted for."""

    start: float
    now: float
    entered: float
    left: float
    error: float
    terms: dict[str, Term]


def _as_array(values: ArrayLike) -> NDArray[np.float64]:
    """With NaN for what is masked."""
    mask = values.mask if isinstance(values, np.ma.MaskedArray) else False
    return np.ascontiguousarray(np.where(mask, np.nan, np.asarray(values)), dtype=np.float64)


def _shape_of(grid: _library.Grid) -> tuple[int, ...]:
    return (grid.ny, grid.nx)[-grid.dimensions:]


def _check_shape(name: str, given: tuple[int, ...], wanted: tuple[int, ...]) -> None:
    if given != wanted:
        raise BadInput(f"{name}: the array's shape is {given}; give one of {wanted}")


def _c_grid(grid: Grid) -> _library.Grid:
    if len(grid.shape) not in (1, 2) or max(grid.shape) >= 2**31:
        raise BadInput(f"the grid's shape is {grid.shape}; give (ny, nx) or (nx,)")
    dy = grid.dx if grid.dy is None else grid.dy
    return _library.Grid(len(grid.shape), grid.shape[-1], (1, *grid.shape)[-2], grid.dx, dy,
                         grid.corner[0] + grid.dx / 2, grid.corner[1] + dy / 2)


def _c_text(value: object) -> bytes:
    if isinstance(value, bool):
        return b"yes" if value else b"no"
    return os.fsencode(value if isinstance(value, os.PathLike) else str(value))


@contextmanager
def _case(source: PathLike | Grid, settings: dict[str, object]) -> Iterator[ctypes.c_void_p]:
    case = ctypes.c_void_p()
    if isinstance(source, Grid):
        call("case_from_grid", _c_grid(source), case)
    else:
        call("case_open", os.fsencode(source), case)
    try:
        for keyword, value in settings.items():
            name = keyword.rstrip("_").replace("_", "-").encode()
            if isinstance(value, (list, tuple)) and not all(isinstance(x, (str, os.PathLike))
                                                            for x in value):
                raise BadInput(f"{keyword}: a list repeats a setting; give texts in it, "
                               "or a NumPy array for a field")
            if _is_field(value):
                array = _as_array(value)  # type: ignore[arg-type]
                if isinstance(source, Grid):
                    _check_shape(keyword, array.shape, tuple(source.shape))
                call("case_set_field", case, name, array.ctypes.data, array.size)
            elif value is not None:
                for each in value if isinstance(value, (list, tuple)) else [value]:
                    call("case_set", case, name, _c_text(each))
        yield case
    finally:
        library.thalweg_case_free(case)


def _is_field(value: object) -> bool:
    return bool(getattr(value, "ndim", 0) > 0)


@contextmanager
def _observer(log: Log) -> Iterator[_library.Observer]:
    """An exception cannot pass through C, so it stops the run and is raised afterwards."""
    faults: list[BaseException] = []

    def note(_: int, line: bytes) -> None:
        try:
            if log is not None:
                log(line.decode(errors="replace"))
        except Exception as fault:
            faults.append(fault)

    takes_signal = (threading.current_thread() is threading.main_thread()
                    and signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    if takes_signal:
        signal.signal(signal.SIGINT, lambda *_: faults.append(KeyboardInterrupt()))
    try:
        yield _library.Observer(_library.Note(note), _library.Progress(lambda *_: not faults))
    finally:
        if takes_signal:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        if faults:
            raise faults[0]


def run(case: PathLike | Grid, *, log: Log = None, **settings: object) -> str:
    """Runs a case file, a terrain or a grid, and returns the path of the result.

    `log` gets each line that the program would print. Ctrl-C closes the result cleanly.
    """
    if not isinstance(case, Grid) and any(map(_is_field, settings.values())):
        Model(case, log=None, **settings).close()  # which knows the shape that arrays must have
    with _case(case, settings) as study, _observer(log) as observer:
        path = ctypes.c_char_p()
        call("case_output", study, path)
        call("run", study, observer)
        return os.fsdecode(path.value or b"")


def open_result(path: PathLike) -> xarray.Dataset:
    """Opens a result, or its gauges or sections. Arrival times stay in seconds."""
    import xarray

    return xarray.open_dataset(path, decode_coords="all", decode_timedelta=False)


def write_example(name: str, directory: PathLike) -> str:
    """Writes a built-in example, and returns the path of its case file."""
    call("example_write", name.encode(), os.fsencode(directory))
    return os.path.join(directory, name + ".ini")


class Model:
    """A model to step, feed and read. It writes no files. `model["depth"]` copies out a map."""

    def __init__(self, case: PathLike | Grid, *, log: Log = None, **settings: object) -> None:
        self._opened = ctypes.c_void_p()
        self._free = weakref.finalize(self, library.thalweg_model_free, self._opened)
        with _case(case, settings) as study, _observer(log) as observer:
            call("model_open", study, observer, self._opened)
        self.shape = _shape_of(library.thalweg_model_grid(self._handle))
        self.pixel_shape = _shape_of(library.thalweg_model_pixel_grid(self._handle))
        for name, value in settings.items():
            if _is_field(value) and getattr(value, "shape") != self.pixel_shape:
                _check_shape(name, getattr(value, "shape"), self.shape)

    @property
    def _handle(self) -> ctypes.c_void_p:
        if not self._free.alive:
            raise BadInput("the model is closed; make another")
        return self._opened

    def close(self) -> None:
        self._free()

    def __enter__(self) -> Model:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def time(self) -> float:
        """In seconds from the start."""
        return float(library.thalweg_model_time(self._handle))

    @property
    def end(self) -> float:
        """The case's end, or else that of its forcing files, or else infinity."""
        return float(library.thalweg_model_end(self._handle))

    @property
    def next_record(self) -> float:
        """When a run would write its next record. Stop at these times to get that run's bits."""
        return float(library.thalweg_model_next_record(self._handle))

    def step(self, until: float) -> None:
        """Takes one time step, which does not pass `until`."""
        call("model_step", self._handle, until)

    def advance(self, until: float) -> None:
        """Takes as many steps as reach `until`. Ctrl-C stops it between two of them."""
        self.step(until)
        while self.time < until:
            self.step(until)

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        """Any map of a result, with NaN where it is missing; or the centres x or y."""
        centres = {"x": self.shape[-1:], "y": (1, *self.shape)[-2:-1]}
        values = np.empty(centres.get(name, self.shape))
        call("model_get", self._handle, name.encode(), values.ctypes.data, values.size)
        return values

    def set(self, name: str, value: ArrayLike) -> None:
        """From now on: rain or evaporation in mm/h, or the value of a boundary or a structure.

        Those are named as in the budget, or by their own names. Rain may be an array.
        """
        if np.ndim(value) == 0:
            call("model_set", self._handle, name.encode(), _as_array(value).item())
        elif name == "rain":
            rates = _as_array(value)
            _check_shape(name, rates.shape, self.shape)
            call("model_set_rain", self._handle, rates.ctypes.data, rates.size)
        else:
            raise BadInput(f"{name}: only rain takes an array; give one number")

    def _per_cell(self, name: str, value: ArrayLike) -> NDArray[np.float64]:
        values = _as_array(np.full(self.shape, value) if np.ndim(value) == 0 else value)
        _check_shape(name, values.shape, self.shape)
        return values

    def set_wind(self, x: ArrayLike, y: ArrayLike) -> None:
        """From now on: the wind at 10 m along the grid's axes, in m/s. Each may be an array."""
        parts = [self._per_cell("wind", part) for part in (x, y)]
        call("model_set_wind", self._handle, *(part.ctypes.data for part in parts), parts[0].size)

    def set_pressure(self, pressure: ArrayLike) -> None:
        """From now on: the air's pressure at sea level, in Pa. It may be an array."""
        values = self._per_cell("pressure", pressure)
        call("model_set_pressure", self._handle, values.ctypes.data, values.size)

    @property
    def budget(self) -> Budget:
        terms: dict[str, Term] = {}
        while pointer := library.thalweg_model_term_at(self._handle, len(terms)):
            term = pointer.contents
            terms[term.name.decode()] = Term(term.kind.decode(), term.entered, term.left)
        whole = library.thalweg_model_budget(self._handle)
        return Budget(whole.start, whole.now, whole.entered, whole.left, whole.error, terms)
