#!/usr/bin/python3
"""Times drains of tables in turn with a pandas script, and what ten more days cost after a short and a long history,
and a store of 100,000 uploads.

    tables.py BASELINE [--rounds N] [--only NAME...]

BASELINE is called as `BASELINE ebb|pairs RESPONSE FOLDER OUT`. Needs NumPy, pandas and netCDF4.
"""
import argparse
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd

from compare import HERE, in_turn, radcal, ratio, timed

PROFILE = """imager: {references: [metopc-iasi], bands: {ir: {band_um: [10.3, 11.3]}}}
ebb: {mirrors: [primary, secondary], channels: {ir: {band_um: [10.3, 11.3]}}}
"""
MICRONS = np.linspace(10.2, 11.4, 61)
RESPONSE = np.exp(-((MICRONS - 10.8) / 0.45) ** 6)
TIME = dict(units="seconds since 2021-01-01 00:00:00")
START = np.datetime64("2021-01-01T00:00:00")


def radiance(kelvin):
    v = np.linspace(1e4 / MICRONS[-1], 1e4 / MICRONS[0], 400)
    weight, grid = np.interp(1e4 / v, MICRONS, RESPONSE), np.arange(180, 330, 0.1)
    return np.interp(kelvin, grid, 1.191042972e-5 * v**3 / np.expm1(1.438776877 * v / grid[:, None]) @ weight / weight.sum())


def times(seconds):
    return np.char.add(np.datetime_as_string(START + seconds.astype("timedelta64[s]")), "Z")


def pairs(random, seconds):
    kelvin = random.uniform(215, 300, len(seconds))
    return pd.DataFrame(dict(
        time=times(seconds), band="ir", monitored_radiance=radiance(kelvin + 0.2 + random.normal(0, 0.15, len(seconds))),
        reference_radiance=radiance(kelvin), reference_zenith=random.uniform(0, 5, len(seconds)).round(1),
        longitude=random.uniform(100, 110, len(seconds)).round(2)))


def telemetry(random, seconds, every):
    """One row in so many is over a lake."""
    n, phase = len(seconds), 2 * np.pi * seconds / 86400
    primary = 280 + 4 * np.sin(phase / 365) + np.sin(phase) + random.normal(0, 0.3, n)
    secondary = 285 + 3 * np.cos(phase / 365) + 2 * np.cos(phase) + random.normal(0, 0.3, n)
    blackbody = 289 + random.normal(0, 0.02, n)
    lake = np.where(np.arange(n) % every == 0, radiance(random.uniform(278, 295, n)), np.nan)
    return pd.DataFrame(dict(
        time=times(seconds), channel="ir", dn_space=40 + random.normal(0, 0.1, n), t_blackbody=blackbody, t_primary=primary,
        t_secondary=secondary, dn_blackbody=40 + 6 * radiance(blackbody + 1 - 0.1 * (primary - 280) + 0.05 * (secondary - 285)),
        dn_site=40 + 6 * lake + random.normal(0, 1, n), site_radiance=lake))


def folder(store, job):
    (store / "config/imager").mkdir(parents=True, exist_ok=True)
    (store / "config/imager.yaml").write_text(PROFILE)
    np.savetxt(store / "config/imager/ir.srf", np.column_stack([MICRONS, RESPONSE]), fmt="%.5f")
    uploads = store / "in" / ("ebb" if job == "ebb" else "matchup") / "imager"
    uploads.mkdir(parents=True, exist_ok=True)
    return uploads


def daily(store, job, days):
    uploads = folder(store, job)
    for day in days:
        random, name = np.random.default_rng(day), str(START + np.timedelta64(day, "D"))[:10]
        if job == "pairs":
            tables = {name: pairs(random, 86400 * day + np.sort(random.integers(0, 86400, 120)))}
        else:
            tables = {name: telemetry(random, 86400 * day + 3600 * np.arange(24), 1).iloc[:, :-2],
                      name + "-lake": telemetry(random, 86400 * day + np.array([12000, 55000]), 1)}
        for stem, table in tables.items():
            table.to_csv(uploads / f"{stem}.csv", index=False, float_format="%.6g")
    return uploads


def arrays(path, dimensions, **variables):
    """Each variable is its dimensions, its values and its attributes."""
    with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_OFFSET") as file:
        for name, length in dimensions.items():
            file.createDimension(name, length)
        file.apodization = "hamming"
        for name, (axes, values, attributes) in variables.items():
            file.createVariable(name, "f8" if np.ndim(values) < 2 else "f4", axes).setncatts(attributes)
            file[name][...] = values


def scenes(store, days):
    """Two sectors of one imager see the same place every day."""
    (store / "config").mkdir(parents=True, exist_ok=True)
    for name, references in (("east", "[west]"), ("west", "[]")):
        (store / f"config/{name}.yaml").write_text(f"imager: {{platform: one, references: {references}, bands: {{ir: {{band_um: [10.3, 11.3]}}}}}}")
        (store / "in/matchup" / name).mkdir(parents=True, exist_ok=True)
        for day in days:
            random, steps = np.random.default_rng([day, len(references)]), np.arange(60)
            kelvin = 285 + 12 * np.sin(steps / 40 + day)[:, None] + random.normal(0, 0.1, (60, 60))
            arrays(store / f"in/matchup/{name}/{day:05}.nc", dict(lat=60, lon=60),
                   lat=(("lat",), 0.04 * steps, dict(units="degrees_north")), lon=(("lon",), 0.04 * steps, dict(units="degrees_east")),
                   time=((), 86400.0 * day + 600, TIME), ir=(("lat", "lon"), kelvin, dict(units="K", standard_name="toa_brightness_temperature", coordinates="time")),
                   zenith=(("lat", "lon"), np.full((60, 60), 5.0), dict(units="degree", standard_name="sensor_zenith_angle")))


def soundings(store, days):
    (store / "config").mkdir(parents=True, exist_ok=True)
    (store / "config/sounder.yaml").write_text("sounder: {key_channels_cm: [700, 900, 1000]}")
    (store / "in/matchup/sounder").mkdir(parents=True, exist_ok=True)
    v, count, row = 680 + 0.625 * np.arange(640), 90, ("footprint",)
    for day in days:
        random = np.random.default_rng(day)
        background = np.tile(295 - 20 * (v < 760) * (1 + np.cos(v)), (count, 1))
        observed = 1.191042972e-5 * v**3 / np.expm1(1.438776877 * v / (background + random.normal(0.1, 0.2, background.shape)))
        arrays(store / f"in/matchup/sounder/{day:05}.nc", dict(footprint=count, channel=len(v)), wavenumber=(("channel",), v, {}),
               observed_radiance=(("footprint", "channel"), observed, {}), simulated_brightness_temperature=(("footprint", "channel"), background, {}),
               time=(row, 86400.0 * day + np.arange(count), TIME), latitude=(row, np.linspace(0, 5, count), {}), longitude=(row, np.full(count, 140.0), {}),
               fov=(row, 1 + np.arange(count) % 9, {}), scan_position=(row, 1 + np.arange(count) // 9, {}), ocean=(row, np.ones(count), {}))


def single(store, job):
    random, seconds = np.random.default_rng(1), np.arange(190_000) * 165
    table = pairs(random, seconds) if job == "pairs" else telemetry(random, seconds, 1000)
    table.to_csv(folder(store, job) / "year.csv", index=False, float_format="%.6g")
    return folder(store, job)


def against_pandas(work, name, job, make, baseline, rounds):
    """Each run writes to a new folder. Just after thousands of files were deleted, ext4 is slow to make new ones."""
    store = work / name
    uploads = make(store, job)

    def fresh():
        place = Path(shutil.copytree(store, tempfile.mkdtemp(dir=work), dirs_exist_ok=True))
        os.sync()
        return place

    medians = in_turn(rounds, **{name: lambda: radcal("drain", "--store", fresh(), heap="1g"), "pandas": lambda: timed(
        sys.executable, baseline, job, store / "config/imager/ir.srf", uploads, fresh() / "out")})
    ratio("times pandas' speed", medians["pandas"] / medians[name])


def growth(work, job, write, rounds):
    def after(days):
        store = work / f"{job}-{days}"
        write(store, range(days))
        radcal("drain", "--store", store, heap="1g")
        starts = iter(range(days, 10_000, 10))

        def more():
            first = next(starts)
            write(store, range(first, first + 10))
            return radcal("drain", "--store", store, heap="1g")
        return more

    medians = list(in_turn(rounds, **{f"{job}: 10 days after {days}": after(days) for days in (100, 1000)}).values())
    ratio("the long history's cost over the short one's", medians[1] / medians[0])


def restart(work, rounds, count=100_000):
    """Times status, and a worker from its start until it has run a new upload."""
    store = work / "many"
    uploads = daily(store, "ebb", range(30))
    lines = telemetry(np.random.default_rng(2), 900 * np.arange(count + rounds), 1).iloc[:, :-2].to_csv(index=False, float_format="%.5f").splitlines(True)
    for row in range(count):
        (uploads / f"row-{row:06}.csv").write_text(lines[0] + lines[1 + row])
    print(f"the first drain of {count} uploads: {radcal('drain', '--store', store, heap='2g'):.0f} s", flush=True)
    rows = iter(range(count, count + rounds))

    def worker():
        row, start = next(rows), time.perf_counter()
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        with subprocess.Popen([HERE.parent / "radcal", "serve", "--store", store, "--port", str(port)], stdout=subprocess.DEVNULL) as process:
            try:
                (uploads / f"row-{row:06}.csv").write_text(lines[0] + lines[1 + row])
                while not (store / f"products/ebb/imager/row-{row:06}.csv/result.json").exists() and process.poll() is None:
                    time.sleep(0.02)
                return time.perf_counter() - start
            finally:
                process.terminate()

    in_turn(rounds, status=lambda: radcal("status", "--store", store, heap="1g"), worker=worker)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", nargs="*", default=["daily", "single", "growth", "scenes", "soundings", "restart"])
    parser.add_argument("--keep", type=Path, help="work in this folder, and leave it")
    options = parser.parse_args()
    work = options.keep or Path(tempfile.mkdtemp())
    try:
        for job in ("pairs", "ebb"):
            if "daily" in options.only:
                against_pandas(work, f"daily-{job}", job, lambda store, job: daily(store, job, range(365)), options.baseline, options.rounds)
            if "single" in options.only:
                against_pandas(work, f"single-{job}", job, single, options.baseline, options.rounds)
            if "growth" in options.only:
                growth(work, job, lambda store, days: daily(store, job, days), options.rounds)
        for job, write in (("scenes", scenes), ("soundings", soundings)):
            if job in options.only:
                growth(work, job, write, options.rounds)
        if "restart" in options.only:
            restart(work, options.rounds)
    finally:
        if not options.keep:
            shutil.rmtree(work)


if __name__ == "__main__":
    main()
