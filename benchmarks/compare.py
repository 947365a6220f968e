#!/usr/bin/python3
"""Runs radcal and a NumPy baseline in turn on the same files, and prints medians and ratios.

Needs Debian's python3-scipy, python3-netcdf4 and netcdf-bin, and 3 GB of disk, or 16 GB with --scaling.
"""
import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

import netCDF4

from slow_bucket import Bucket

HERE = Path(__file__).resolve().parent
GRANULE = "in/orbit/fy4b-giirs/lw-granule.nc"
CAMPAIGN = "in/lab/fy4b-giirs/lw-campaign.nc"
SOUNDING = "in/matchup/fy3e-hiras/granule-2021-12-21.nc"
MU = "coefficients/fy4b-giirs/nonlinearity-lw/latest.json"


def timed(*command, heap="384m", **environment):
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL,
                   env={**os.environ, "RADCAL_JAVA_OPTS": "-Xmx" + heap, **environment})
    return time.perf_counter() - start


def radcal(*arguments, cores=None, heap="384m"):
    return timed(*(["taskset", "-c", cores] if cores else []), HERE.parent / "radcal", *arguments, heap=heap)


def to_netcdf4(path, *options):
    subprocess.run(["nccopy", "-k", "nc4", *options, path, f"{path}.tmp"], check=True)
    os.replace(f"{path}.tmp", path)


def forget(store, key):
    for folder in ("state", "monitor", "coefficients") if key == SOUNDING else ():
        shutil.rmtree(store / folder, ignore_errors=True)
    shutil.rmtree(store / "products" / key[3:], ignore_errors=True)


def drain(store, key, **options):
    forget(store, key)
    seconds = radcal("drain", "--store", store, **options)
    assert json.loads((store / "products" / key[3:] / "result.json").read_text())["status"] == "done"
    return seconds


class Worker:
    """A running service, whose function for one upload is called over HTTP."""

    def __init__(self, store, cores=None, key=GRANULE):
        self.store, self.key = store, key
        command = (["taskset", "-c", cores] if cores else []) + [HERE.parent / "radcal", "serve", "--store", store, "--port", "0"]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
                                        env={**os.environ, "RADCAL_JAVA_OPTS": "-Xmx384m -Dradcal.consume=false"})
        self.address = re.search(r"http://\S+", next(line for line in self.process.stderr if "http://" in line))[0]

    def __enter__(self):
        for _ in range(6):
            self.run()
        return self

    def __exit__(self, *unused):
        self.process.terminate()
        self.process.wait()

    def run(self):
        forget(self.store, self.key)
        request = urllib.request.Request(self.address + self.key.split("/")[1], json.dumps({"key": self.key}).encode(), {"Content-Type": "application/json"})
        start = time.perf_counter()
        assert json.load(urllib.request.urlopen(request))["status"] == "done"
        return time.perf_counter() - start


def in_turn(rounds, **jobs):
    """Each job's median, with the jobs interleaved so that a machine's changing pace hits all alike."""
    times = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            times[name].append(job())
    for name, values in times.items():
        print(f"{name:28}{statistics.median(values):7.2f} s   ({min(values):.2f} to {max(values):.2f})", flush=True)
    return {name: statistics.median(values) for name, values in times.items()}


def ratio(what, value):
    print(f"  -> {what}: {value:.2f}", flush=True)


def interferograms(work, baseline, rounds):
    store = work / "orbit"
    radcal("simulate", "lab", "orbit", "--detectors", 128, "--temperatures", 21, "--views", 128, "--store", store)
    to_netcdf4(store / GRANULE)
    radcal("drain", "--store", store)
    os.sync()

    def numpy():
        (work / "baseline.nc").unlink(missing_ok=True)
        return timed(sys.executable, baseline, store / GRANULE, store / MU, work / "baseline.nc")

    with Worker(store) as worker:
        t = in_turn(rounds, baseline=numpy, drain=lambda: drain(store, GRANULE), warm_worker=worker.run, lab=lambda: drain(store, CAMPAIGN))
    ratio("baseline over drain", t["baseline"] / t["drain"])
    ratio("baseline over warm worker", t["baseline"] / t["warm_worker"])
    ratio("lab over baseline", t["lab"] / t["baseline"])
    with netCDF4.Dataset(work / "baseline.nc") as theirs, netCDF4.Dataset(store / "products" / GRANULE[3:] / "spectra.nc") as ours:
        change = abs(ours["radiance"][0].mean() / theirs["radiance"][0].mean() - 1)
        assert change < 1e-3, f"the two disagree by {change}"
    return store


def sounder(work, rounds):
    store = work / "sounder"
    radcal("simulate", "sounder", "--footprints", 9500, "--store", store)

    def numpy():
        return timed(sys.executable, HERE / "numpy_omb.py", store / SOUNDING, f"{store / SOUNDING}.background.nc", work)

    with Worker(store, key=SOUNDING) as worker:
        t = in_turn(rounds, numpy_omb=numpy, omb=lambda: drain(store, SOUNDING, heap="512m"), warm_omb=worker.run)
    ratio("NumPy over O-B", t["numpy_omb"] / t["omb"])
    ratio("NumPy over warm O-B", t["numpy_omb"] / t["warm_omb"])


def built_sounder(work, rounds):
    store, key = work / "cris", "in/orbit/cris-like/granule.nc"
    radcal("simulate", "cris", "--scans", 45, "--store", store)
    radcal("drain", "--store", store)

    def numpy():
        return timed(sys.executable, HERE / "numpy_sounder.py", store / key, store / "coefficients/cris-like/nonlinearity-lw/latest.json", work / "baseline.nc")

    with Worker(store, key=key) as worker:
        t = in_turn(rounds, numpy_cris=numpy, cris=lambda: drain(store, key), warm_cris=worker.run)
    ratio("NumPy over drain, six minutes of a sounder", t["numpy_cris"] / t["cris"])
    ratio("NumPy over warm worker, the same", t["numpy_cris"] / t["warm_cris"])
    with netCDF4.Dataset(work / "baseline.nc") as theirs, netCDF4.Dataset(store / "products" / key[3:] / "spectra.nc") as ours:
        change = (ours["radiance"][:60] / theirs["radiance"][:60] - 1).std()
        assert change < 3e-3, f"the two disagree by {change}"


def from_bucket(store, rounds):
    bucket = Bucket(store, 40e6)

    def over(connections):
        forget(store, GRANULE)
        return timed(HERE.parent / "radcal", "drain", "--store", "s3://bucket", heap=f"384m -Dradcal.connections={connections}",
                     RADCAL_SINGLE_WORKER="true", AWS_ENDPOINT_URL_S3=bucket.url, AWS_ACCESS_KEY_ID="test", AWS_SECRET_ACCESS_KEY="test", AWS_EC2_METADATA_DISABLED="true")

    over(16)
    t = in_turn(min(3, rounds), one_connection=lambda: over(1), sixteen_connections=lambda: over(16))
    bucket.shutdown()
    ratio("one connection over sixteen", t["one_connection"] / t["sixteen_connections"])


def scaling(work, store, rounds):
    with Worker(store, "0") as one, Worker(store, "0,1") as two:
        t = in_turn(rounds, warm_one_core=one.run, warm_two_cores=two.run, drain_one_core=lambda: drain(store, GRANULE, cores="0"), drain_two_cores=lambda: drain(store, GRANULE, cores="0,1"))
    ratio("one core over two, warm", t["warm_one_core"] / t["warm_two_cores"])
    ratio("one core over two, drain", t["drain_one_core"] / t["drain_two_cores"])
    long = work / "long"
    shutil.copytree(store / "coefficients", long / "coefficients")
    radcal("simulate", "orbit", "--detectors", 128, "--views", 128, "--cycles", 10, "--store", long)
    os.sync()
    t = in_turn(min(3, rounds), long_one_core=lambda: drain(long, GRANULE, cores="0"), long_two_cores=lambda: drain(long, GRANULE, cores="0,1"))
    ratio("one core over two, drain of ten times", t["long_one_core"] / t["long_two_cores"])
    for form in ("plain", "compressed"):
        for each in (store, long) if form == "compressed" else ():
            to_netcdf4(each / GRANULE, "-d", "1", "-s", "-c", "view/1,detector/128,sample/18900")
        os.sync()
        t = in_turn(min(3, rounds), **{form: lambda: drain(store, GRANULE), form + "_ten_times": lambda: drain(long, GRANULE)})
        ratio(f"ten times as long over {form}", t[form + "_ten_times"] / t[form])


def growth(work):
    store = work / "growth"
    radcal("simulate", "ebb", "--store", store)
    radcal("drain", "--store", store)
    rows = (store / "in/ebb/fy2c-vissr/telemetry.csv").read_bytes()
    worker = Worker(store)
    try:
        def upload(name):
            key = f"in/ebb/fy2c-vissr/{name}.csv"
            (store / key).write_bytes(rows)
            start = time.perf_counter()
            urllib.request.urlopen(urllib.request.Request(worker.address + "ebb", json.dumps({"key": key}).encode(), {"Content-Type": "application/json"})).read()
            return time.perf_counter() - start

        # The worker is warmed on one name, so that the store stays small.
        for _ in range(1500):
            upload("warm")
            forget(store, "in/ebb/fy2c-vissr/warm.csv")
        times = [upload(n) for n in range(10_000)]
    finally:
        worker.__exit__()
    early, late = statistics.median(times[:40]), statistics.median(times[-40:])
    print(f"an upload among the first 40: {1000 * early:.1f} ms; among the last 40 of 10,000: {1000 * late:.1f} ms")
    ratio("ten-thousandth upload over tenth", late / early)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", nargs="?", default=HERE / "numpy_orbit.py", help="another baseline script, called as SCRIPT GRANULE MU OUT.nc")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--scaling", action="store_true", help="also cores, a granule ten times as long, compression and 10,000 uploads")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="radcal-benchmark-") as folder:
        store = interferograms(Path(folder), options.baseline, options.rounds)
        sounder(Path(folder), options.rounds)
        built_sounder(Path(folder), options.rounds)
        from_bucket(store, options.rounds)
        if options.scaling:
            scaling(Path(folder), store, options.rounds)
            growth(Path(folder))


if __name__ == "__main__":
    main()
