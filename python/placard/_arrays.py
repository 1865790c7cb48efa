"""Lists, NumPy arrays and pandas columns, as the arrays that the library takes."""
import os
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Reals = NDArray[np.float64]
Wholes = NDArray[np.uint32]


def is_scalar(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike)) or not hasattr(value, "__len__") or getattr(value, "ndim", 1) == 0


def is_missing(value: Any) -> bool:
    try:
        return value is None or value is np.ma.masked or bool(value != value)
    except TypeError:  # pandas.NA
        return True


def reals(name: str, values: Any) -> Reals:
    """Missing values become NaN."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is not an array: {error}") from None
    if array.dtype == object and not any(isinstance(value, (str, bytes)) or not is_scalar(value) for value in array.flat):
        try:
            array = np.array([np.nan if is_missing(value) else float(value) for value in array.flat]).reshape(array.shape)
        except TypeError:
            pass
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold numbers, and holds {array.dtype.type.__name__.rstrip('_')}")
    if isinstance(values, np.ma.MaskedArray):
        array = np.where(values.mask, np.nan, array)
    return np.asarray(array, np.float64, order="C")


def column(name: str, values: Any, length: Optional[int] = None) -> Reals:
    """With a `length`, one number stands for all."""
    array = reals(name, values)
    if array.ndim == 0 and length is not None:
        return np.full(length, array)
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, and has the shape {array.shape}")
    if length is not None and len(array) != length:
        raise InputError(f"{name} has {len(array)} values, and there are {length} points")
    return array


def wholes(name: str, array: Reals) -> Wholes:
    bad = array[~((array >= 0) & (array < 2**32) & (array == np.floor(array)))]
    if bad.size:
        raise InputError(f"{name} has {bad[0]:g}, and must hold whole numbers from 0")
    return array.astype(np.uint32)


def pairs(name: str, values: Any) -> Reals:
    array = reals(name, values)
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise InputError(f"{name} must have two numbers in each row, and has the shape {array.shape}")
    return array.reshape(-1, 2)
