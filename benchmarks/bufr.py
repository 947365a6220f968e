#!/usr/bin/python3
"""Reads BUFR of 10,000 IASI spectra, by radcal in 512 MB of heap and by ecCodes' Python binding, in turn.

radcal also apodises the spectra and writes them. Needs Debian's python3-eccodes and python3-netcdf4.
"""
import importlib.util
import shutil
import sys
import tempfile
from pathlib import Path

import eccodes
import numpy as np

from compare import HERE, in_turn, radcal, ratio, timed


def baseline(path):
    with open(path, "rb") as file:
        while (handle := eccodes.codes_bufr_new_from_file(file)) is not None:
            eccodes.codes_set(handle, "skipExtraKeyAttributes", 1)
            eccodes.codes_set(handle, "unpack", 1)
            eccodes.codes_get_array(handle, "numericValues")
            eccodes.codes_release(handle)


def main():
    source = importlib.util.spec_from_file_location("writer", HERE.parent / "functions/pipeline/src/test/resources/bufr.py")
    writer = importlib.util.module_from_spec(source)
    source.loader.exec_module(writer)
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder)
        path = store / "in/matchup/metopc-iasi/orbit.bufr"
        path.parent.mkdir(parents=True)
        path.write_bytes(334 * writer.iasi([340007], np.tile(np.arange(1, 8701), (30, 1)), 4 * np.arange(30), flags=3))

        def ours():
            for made in "state", "products":
                shutil.rmtree(store / made, ignore_errors=True)
            return radcal("drain", "--store", store, heap="512m")

        t = in_turn(3, eccodes=lambda: timed(sys.executable, __file__, path), radcal=ours)
        assert (store / "products/matchup/metopc-iasi/orbit.bufr/observed.nc").stat().st_size > 1e8
        ratio("ecCodes over radcal", t["eccodes"] / t["radcal"])


if __name__ == "__main__":
    baseline(sys.argv[1]) if len(sys.argv) > 1 else main()
