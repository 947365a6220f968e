"""A sounder with other geometry, filters and lines than the reference cases have. It shares no code with radcal.

    built_sounder.py STORE

It writes an instrument for each case, and truth/<case>.nc with the scenes through an ideal interferometer.
"""
import sys
from pathlib import Path

import netCDF4
import numpy as np

STORE = Path(sys.argv[1])
SIZE = 1 << 18
planck = lambda v, t: 1.191042972e-5 * v**3 / np.expm1(1.438776877 * v / t)

BASE = dict(seed=1, laser=0.852, step=0.8, wide=(1130, 1830), valid=(1220, 1740), fields=None, profile_fields=False, square=0.0, cube=0.0,
            low_pass=None, decimation=1, real=False, conjugate=False, gain=1.0, dc=True, keep=None, pad=False, product=0.0, velocity=0.0,
            jitter=0.0, slips=False, moon=None, emission=-0.25, mode="iterative", extra="", sign=1, parts_first=False)
SHORT = dict(wide=(2050, 2650), valid=(2140, 2560))
FIELDS = [(0.3, 0.6), (1.9, 0.35)]
CASES = {
    "wide-fields": dict(fields=FIELDS, profile_fields=True, velocity=-6500, product=-0.004, mode="none", seed=2, extra="extras: [imaginary, responsivity, hamming]"),
    "short-wave": dict(SHORT, fields=[(1.4, 0.5)], decimation=18, velocity=7000, product=0.002, mode="none", seed=3, gain=37.0, parts_first=True),
    "conjugate": dict(decimation=17, conjugate=True, square=0.05, dc=False, seed=4, gain=0.01),
    "real-decimated": dict(wide=(1190, 1750), valid=(1260, 1680), decimation=10, real=True, square=0.06, seed=5),
    "decimated-slips": dict(decimation=17, square=0.07, slips=True, sign=-1, seed=6),
    "decimated-jitter": dict(decimation=17, square=0.07, jitter=0.25, seed=7),
    "short-side-last": dict(keep=(7600, 700), square=0.08, fields=FIELDS, seed=8),
    "padded": dict(keep=(900, 7600), pad=True, mode="none", seed=9),
    "decimated-single-sided": dict(keep=(2000, 7700), decimation=17, square=0.05, seed=10),
    "filtered-cubic": dict(low_pass=2500, square=0.08, cube=0.06, seed=11),
    "filtered-ac": dict(low_pass=1800, square=0.1, dc=False, seed=12),
    "filtered-tracked": dict(wide=(590, 1170), valid=(660, 1100), low_pass=2000, square=0.09, mode="tracked", seed=13),
    "jitter": dict(square=0.08, jitter=0.3, seed=14),
    "bright-moon": dict(SHORT, moon=[0.2, 0, 0.1, 0.01], mode="none", seed=15, emission=0.3),
    "faint-moon": dict(moon=[0.001, 0.001, 0.001, 0, 0.001, 0], square=0.05, decimation=17, seed=16, emission=-0.7),
    "all-lit": dict(moon=[0.004] * 4, mode="none", seed=17),
    "all-lit-alone": dict(moon=[0.02, 0.015, 0.01, 0.005], mode="none", seed=17),
}


class Sounder:
    def __init__(self, case):
        vars(self).update(BASE, **case)
        self.random = np.random.default_rng(self.seed)
        self.v = np.arange(1, SIZE // 2 + 1) / (SIZE * 1e-4 * self.laser)
        self.band = (self.v > self.wide[0]) & (self.v < self.wide[1])
        self.fine = np.arange(self.wide[0] - 5, self.wide[1] + 5, 0.01)
        depth = np.zeros_like(self.fine)
        for centre in self.random.uniform(*self.wide, 250):
            depth += self.random.exponential(0.8) / (1 + ((self.fine - centre) / self.random.uniform(0.15, 0.6)) ** 2)
        self.scenes = [planck(self.fine, warm) * np.exp(-depth) + planck(self.fine, cold) * -np.expm1(-depth) for warm, cold in ((300, 235), (265, 225), (245, 270))]
        self.unit = self.response(self.v) @ planck(np.clip(self.v, 1, 4000), 300)

    def response(self, v):
        low, high = self.wide
        inside = np.clip(np.minimum(v - low - 10, high - 10 - v) / 70, 0, 1)
        return np.sin(np.pi / 2 * inside) ** 2 * (1 - 0.4 * (v - low) / (high - low))

    def rays(self, field):
        """Cosines of points spread evenly over the disc, as a sunflower's seeds are."""
        if field is None:
            return np.ones(1)
        n = np.arange(150)
        off, turn = np.radians(field[1]) * np.sqrt((n + 0.5) / n.size), n * np.pi * (3 - 5**0.5)
        return np.concatenate([np.cos(np.radians(field[0])) * np.cos(off) + side * np.sin(np.radians(field[0])) * np.sin(off) * np.cos(turn) for side in (1, -1)])

    def record(self, radiance, field, angle, velocity, late):
        v = self.v[self.band]
        seen = np.interp(self.fine / (1 + velocity / 299792458), self.fine, radiance)
        seen = seen + self.product * np.cos(2 * np.radians(angle - 25)) * (seen - planck(self.fine, 275))
        flux = self.response(self.fine) * (seen + abs(self.emission) * planck(self.fine, 272) * np.exp(1j * (2.6 if self.emission < 0 else 0.5)))
        cosines = np.sort(self.rays(field))
        cosines = cosines.reshape(min(30, cosines.size), -1).mean(axis=1)
        spectrum = np.zeros(SIZE // 2 + 1, complex)
        spectrum[1:][self.band] = sum(np.interp(v / cos, self.fine, flux) / cos for cos in cosines) / cosines.size
        spectrum[1:][self.band] *= np.exp(0.1j * ((v - v.mean()) / 300) ** 2 - 2j * np.pi * v * 1e-4 * self.laser * (0.4 + late))
        level = np.interp(v, self.fine, self.response(self.fine) * (seen + abs(self.emission) * planck(self.fine, 272))).sum()
        linear = (level + 0.88 * np.fft.irfft(spectrum) * SIZE / 2) / (2 * self.unit)
        x = linear
        for _ in range(4 if self.square else 0):
            x = x - (x + self.square * x**2 + self.cube * x**3 - linear) / (1 + 2 * self.square * x + 3 * self.cube * x**2)
        x = self.sign * 9000 * x
        spectrum = np.fft.fft(x - x.mean())
        v = np.fft.fftfreq(SIZE, 1e-4 * self.laser)
        if self.low_pass:
            spectrum /= (1 + 1j * v / self.low_pass) ** 2
        if self.decimation > 1:
            spectrum *= self.gain * np.clip(np.minimum(v - self.wide[0], self.wide[1] - v) / 30, 0, 1)
        before, after = self.keep or (7700, 7750)
        z = np.fft.ifft(spectrum)[np.arange(-before, after, self.decimation)]
        if self.pad:
            z = np.concatenate([np.zeros(after - before), z])
        return np.stack([z.real, -z.imag if self.conjugate else z.imag], -1) if self.decimation > 1 and not self.real else z.real, x.mean()

    def write(self, path, views, start=0):
        """Each view is its type, its temperature, its radiance, its scan angle and its velocity."""
        fields = self.fields or [None]
        late = self.random.normal(0, self.jitter, len(views)) + self.slips * np.where(np.arange(len(views)) % 5 == 4, 9, 0)
        records = [[self.record(radiance, field, angle, velocity, delay) for field in fields] for (_, _, radiance, angle, velocity), delay in zip(views, late)]
        counts = np.array([[one[0] for one in view] for view in records])
        axes = ["view", "detector", "sample", "complex"][:counts.ndim]
        if self.parts_first:
            counts, axes = np.moveaxis(counts, -1, 0), axes[-1:] + axes[:-1]
        path.parent.mkdir(parents=True, exist_ok=True)
        with netCDF4.Dataset(path, "w") as file:
            for axis, length in zip(axes, counts.shape):
                file.createDimension(axis, length)

            def put(name, axes, values, **attributes):
                file.createVariable(name, "f4" if name == "interferogram" else "f8", axes).setncatts(attributes)
                file[name][:] = values

            put("interferogram", axes, counts)
            put("time", ["view"], start + 2 * np.arange(len(views)), units="seconds since 2025-06-01")
            for name, column in (("view_type", 0), ("target_temperature", 1), ("scan_angle", 3)):
                put(name, ["view"], [view[column] for view in views])
            put("doppler_velocity", ["view"], [view[4] / 1000 for view in views], units="km s-1")
            put("mirror_temperature", ["view"], np.full(len(views), 275 - 273.15), units="degC")
            if self.dc:
                put("dc_level", ["view", "detector"], [[one[1] for one in view] for view in records])
            else:
                file.modulation_efficiency = 0.88
            if self.fields and not self.profile_fields:
                put("field_angle", ["detector"], np.radians([field[0] for field in fields]), units="rad")
                put("field_radius", ["detector"], [field[1] for field in fields])
            file.laser_wavelength_um = self.laser
            if self.decimation > 1:
                file.decimation = self.decimation

    def truth(self, path):
        path.parent.mkdir(exist_ok=True)
        channels = self.step * np.arange(np.ceil(self.valid[0] / self.step - 1e-6), np.floor(self.valid[1] / self.step + 1e-6) + 1)
        taper = np.clip(np.minimum(self.fine - self.wide[0], self.wide[1] - self.fine) / 30, 0, 1) if self.decimation > 1 else 1
        response = self.response(self.fine) * taper / (abs(1 + 1j * self.fine / self.low_pass) ** 2 if self.low_pass else 1)
        weighted = np.array(self.scenes) * response
        through = np.array([weighted @ np.sinc((v - self.fine) / self.step) for v in channels]).T * 0.01 / self.step
        with netCDF4.Dataset(path, "w") as file:
            file.createDimension("scene", len(through))
            file.createDimension("wavenumber", channels.size)
            file.createVariable("radiance", "f8", ("scene", "wavenumber"))[:] = through / np.interp(channels, self.fine, response)


for name, case in CASES.items():
    one = Sounder(case)
    source = lambda kind, kelvin, angle=180: (kind, kelvin, planck(one.fine, kelvin), angle, 0)
    space = lambda fill: (1, np.nan, fill * planck(one.fine, 380), -75, 0)
    scenes = [(0, np.nan, scene, angle, one.velocity) for scene, angle in zip(one.scenes, (-50, 5, 40))]
    granule = lambda fills: [space(fill) for fill in fills[:2]] + 2 * [source(2, 292)] + scenes + [space(fill) for fill in fills[2:]] + 2 * [source(2, 292)]
    one.write(STORE / f"in/orbit/{name}/a.nc", granule(one.moon or [0] * 4))
    if name == "all-lit":
        one.write(STORE / f"in/orbit/{name}/b.nc", granule([0] * 4), 300)
    if one.square:
        one.write(STORE / f"in/lab/{name}/a.nc", 2 * [source(1, 90)] + [source(3, kelvin) for kelvin in (205, 225, 245, 260, 275, 290, 305, 320, 320)])
    one.truth(STORE / f"truth/{name}.nc")
    band = dict(wide_cm=list(one.wide), valid_cm=list(one.valid), polarisation=dict(product=one.product, axis_deg=25))
    if one.profile_fields:
        band.update(field_angle_deg=[field[0] for field in one.fields], field_radius_deg=[field[1] for field in one.fields])
    (STORE / "config").mkdir(exist_ok=True)
    (STORE / f"config/{name}.yaml").write_text(f"interferometer: {dict(step_cm=one.step, bands=dict(main=band))}\norbit:\n  mode: {one.mode}\n  {one.extra}\n")
