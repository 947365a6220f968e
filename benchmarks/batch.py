#!/usr/bin/python3
"""Runs one drain of many granules in turn with a NumPy baseline on each of them, and prints medians and ratios.

Needs what compare.py needs, and 20 GB of disk.
"""
import argparse
import json
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

import netCDF4
import numpy as np

from compare import GRANULE, HERE, MU, SOUNDING, in_turn, radcal, ratio, timed, to_netcdf4

GRANULES = 5
SOUNDINGS = 48
FORMS = {"steady": ((), ()), "jittering": (("--jitter", 0.3), ()),
         "compressed": ((), ("-d", "1", "-s", "-c", "view/1,detector/128,sample/18900"))}


def clear(*folders):
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
    os.sync()


def drain(store, uploads, heap, *also):
    clear(*(store / folder for folder in ("products", "state", "monitor", *also)))
    seconds = radcal("drain", "--store", store, heap=heap)
    for upload in uploads:
        assert json.loads((store / "products" / upload.relative_to(store / "in") / "result.json").read_text())["status"] == "done"
    return seconds


def read(files):
    """The limit that the bytes set: one core reads them from the page cache, and does nothing with them."""
    buffer, start = bytearray(1 << 18), time.perf_counter()
    for path in files:
        with open(path, "rb", buffering=0) as file:
            while file.readinto(buffer):
                pass
    return time.perf_counter() - start


def kelvin(path):
    with netCDF4.Dataset(path) as file:
        v = file["wavenumber"][:]
        return 1.438776877 * v / np.log1p(1.191042972e-5 * v**3 / file["radiance"][:].astype(float))


def interferograms(work, form, baseline, rounds):
    store, (effects, packing) = work / form, FORMS[form]
    if not (work / "lab").exists():
        radcal("simulate", "lab", "--detectors", 128, "--temperatures", 21, "--store", work / "lab")
        radcal("drain", "--store", work / "lab")
    shutil.copytree(work / "lab/coefficients", store / "coefficients")
    radcal("simulate", "orbit", "--detectors", 128, "--views", 128, *effects, "--store", store)
    files = [(store / GRANULE).with_name(f"{n}.nc") for n in range(GRANULES)]
    for n, path in enumerate(files):
        shutil.copy(store / GRANULE, path)
        to_netcdf4(path, *packing)
        with netCDF4.Dataset(path, "a") as file:
            file["time"][:] += 900 * n
    (store / GRANULE).unlink()

    def numpy():
        clear(work / "numpy")
        (work / "numpy").mkdir()
        return sum(timed(sys.executable, baseline, path, store / MU, work / "numpy" / path.name) for path in files)

    t = in_turn(rounds, **{"numpy": numpy, form: lambda: drain(store, files, "384m"), "reading": lambda: read(files)})
    ratio(f"NumPy over drain, {GRANULES} {form} granules", t["numpy"] / t[form])

    product = store / "products" / files[0].relative_to(store / "in") / "spectra.nc"
    fast = kelvin(product)
    for path in files[1:]:
        path.unlink()
    (store / "config").mkdir()
    (store / "config/fy4b-giirs.yaml").write_text("interferometer: {plain_transform: true}")
    drain(store, files[:1], "384m")
    print(f"  -> the fast path less the plain one, at worst: {abs(fast - kelvin(product)).max():.4f} K", flush=True)
    clear(store)


def soundings(work, rounds):
    store = work / "day"
    radcal("simulate", "sounder", "--footprints", 9500, "--store", store)
    files = [(store / SOUNDING).with_name(f"{n:02}.nc") for n in range(SOUNDINGS)]
    for ending in ("", ".background.nc"):
        for n, path in enumerate(files):
            shutil.copy(f"{store / SOUNDING}{ending}", f"{path}{ending}")
            with netCDF4.Dataset(f"{path}{ending}", "a") as file:
                file.set_auto_mask(False)
                times = file["time"][:]
                file["time"][:] = times.min() // 86400 * 86400 + 1800 * n + times - times.min()
                if ending:
                    # Equal granules would share their sums.
                    model = file["simulated_brightness_temperature"]
                    model[:] += 0.3 * np.random.default_rng(n).standard_normal(model.shape, np.float32)
        os.unlink(f"{store / SOUNDING}{ending}")

    def numpy():
        clear(work / "numpy", store / "products")
        for path in files:
            (work / "numpy" / path.name).mkdir(parents=True)
        seconds = sum(timed(sys.executable, HERE / "numpy_omb.py", path, f"{path}.background.nc", work / "numpy" / path.name) for path in files)
        clear(work / "numpy")
        return seconds

    t = in_turn(min(3, rounds), numpy=numpy, day=lambda: drain(store, files, "512m", "coefficients"), reading=lambda: read(files[0].parent.iterdir()))
    ratio(f"NumPy over drain, {SOUNDINGS} O-B granules", t["numpy"] / t["day"])
    kept = sum(path.stat().st_size for folder in ("state", "monitor", "coefficients") for path in (store / folder).rglob("*") if path.is_file())
    print(f"  -> state, series and coefficients: {kept / 1e6:.0f} MB", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", nargs="?", default=HERE / "numpy_orbit.py", help="another baseline script, called as SCRIPT GRANULE MU OUT.nc")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", choices=[*FORMS, "day"], action="append", help="some of the cases")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="radcal-benchmark-") as folder:
        for case in options.only or [*FORMS, "day"]:
            if case == "day":
                soundings(Path(folder), options.rounds)
            else:
                interferograms(Path(folder), case, options.baseline, options.rounds)


if __name__ == "__main__":
    main()
