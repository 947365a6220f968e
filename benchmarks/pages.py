#!/usr/bin/python3
"""Times each page of the dashboard in Chromium, on a store with a year of daily uploads of four instruments.

A time runs from asking for the page until its plots are drawn. It needs chromium on the PATH and 3 GB of disk.
"""
import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

RADCAL = Path(__file__).resolve().parent.parent / "radcal"
PAGES = ["", "runs", "runs?q=2022-06", "runs?status=rejected", "runs?status=stale",
         *("instrument?name=" + name for name in ("fy4b-giirs", "fy2c-vissr", "sdgsat1-tis", "fy3e-hiras")),
         "coefficients?instrument=fy3e-hiras&kind=omb-bias", "coefficients?instrument=sdgsat1-tis&kind=gsics-fy4a-agri",
         "coefficients?instrument=fy2c-vissr&kind=ebb-ir1"]


class Chromium:
    """A headless browser, steered through the pipes that it expects as descriptors 3 and 4."""

    def __init__(self, profile):
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 "--window-size=1280,900", "--remote-debugging-pipe", f"--user-data-dir={profile}"]
        self.process = subprocess.Popen(["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", *flags,
                                         *(["--no-sandbox"] if os.geteuid() == 0 else [])], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.session, self.calls, self.buffer = {}, 0, b""
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        self.call("Page.enable")

    def until(self, wanted):
        while True:
            while b"\0" not in self.buffer:
                more = self.process.stdout.read1()
                assert more, "Chromium has stopped"
                self.buffer += more
            message, self.buffer = self.buffer.split(b"\0", 1)
            if wanted(message := json.loads(message)):
                return message

    def call(self, method, **params):
        self.calls += 1
        self.process.stdin.write(json.dumps(dict(id=self.calls, method=method, params=params, **self.session)).encode() + b"\0")
        self.process.stdin.flush()
        return self.until(lambda message: message.get("id") == self.calls)["result"]

    def load(self, url):
        start = time.perf_counter()
        self.call("Page.navigate", url=url)
        self.until(lambda message: message.get("method") == "Page.loadEventFired")
        title = self.call("Runtime.evaluate", awaitPromise=True,
                          expression="new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(document.title))))")
        assert title["result"]["value"].endswith("radcal"), url
        return time.perf_counter() - start

    def close(self):
        self.process.stdin.close()
        self.process.wait()


def fill(store, days):
    for words in (["simulate"], ["simulate", "story", "--days", str(days)], ["reprocess"]):
        subprocess.run([RADCAL, *words, "--store", store], check=True, stdout=subprocess.DEVNULL)


def measure(store, profile, rounds):
    service = subprocess.Popen([RADCAL, "serve", "--store", store, "--port", "0"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                               text=True, env={**os.environ, "RADCAL_JAVA_OPTS": "-Dradcal.consume=false"})
    browser = Chromium(profile)
    try:
        address = re.search(r"http://\S+", next(line for line in service.stderr if "http://" in line))[0]
        times = [[browser.load(address + page) for page in PAGES] for _ in range(rounds + 1)]
    finally:
        browser.close()
        service.terminate()
        service.wait()
    print(f"{'page':62} first visit, s   median of {rounds} more, s")
    for page, (first, *later) in zip(PAGES, zip(*times)):
        print(f"/{page:61} {first:10.2f} {statistics.median(later):14.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--store", type=Path, help="keep the store here, and fill it only if it is not there yet")
    options = parser.parse_args()
    assert shutil.which("chromium"), "chromium is not on the PATH"
    with tempfile.TemporaryDirectory(prefix="radcal-benchmark-", ignore_cleanup_errors=True) as folder:
        store = options.store or Path(folder, "store")
        if not store.exists():
            fill(store, options.days)
        measure(store, Path(folder, "profile"), options.rounds)


if __name__ == "__main__":
    main()
