"""Writes seeded netCDF-4 and HDF5 files, and what each holds as <name>.json."""
import json
import sys

import h5py
import netCDF4
import numpy as np

folder = sys.argv[1]
TYPES = ["i1", "u1", "i2", "u2", "i4", "f4", "f8"]


def attributes(random, most):
    found = {}
    for a in range(random.integers(0, most + 1)):
        length = int(random.choice([3, 40, 300, 1100, 3000, 5000, 70_000], p=[0.4, 0.3, 0.1, 0.08, 0.06, 0.05, 0.01]))
        text = "".join(random.choice(list("abcdefgh μ°"), length)).strip() + "."
        found[f"a{a}"] = text if random.random() < 0.6 else random.integers(-99, 99, length // 8 + 1).astype("f8")
    return found


def plain(found):
    return {name: value if isinstance(value, str) else value.tolist() for name, value in found.items()}


def content(random, seed):
    count = 300 if seed % 4 == 0 else 12
    for v in range(count):
        path = ["", "", "g/", "g/h/"][random.integers(4)] + f"v{v}_" + "x" * random.integers(1, 200)
        shape = (random.integers(2, 9), random.integers(1, 7))
        yield path, random.integers(0, 100, shape).astype(random.choice(TYPES)), attributes(random, 30 if v < 12 else 3)


for seed in range(12):
    random = np.random.default_rng(seed)
    name = f"{folder}/{seed}.nc"
    truth = {"attributes": {}, "variables": {}}
    own = attributes(random, 900 if seed in (2, 3) else 40)
    later = {**{key: "changed " * 200 + "." for key in list(own)[::5]}, "history": "appended " * 150 + "."}
    variables = list(content(random, seed))
    if seed % 2 == 0:
        with netCDF4.Dataset(name, "w") as file:
            file.setncatts(own)
            file.createDimension("text", 2)
            file.createVariable("names", str, ("text",))[:] = np.array(["one", "two"], dtype=object)
            for v, (path, values, more) in enumerate(variables):
                file.createDimension(f"row{v}", None if v < 6 else len(values))
                file.createDimension(f"column{v}", values.shape[1])
                variable = file.createVariable(path, values.dtype, (f"row{v}", f"column{v}"), zlib=v % 2 == 0)
                variable.setncatts(more)
                variable[:1] = values[:1]
        with netCDF4.Dataset(name, "a") as file:
            file.setncatts(later)
            for path, values, _ in variables:
                file[path][1 : len(values)] = values[1:]
    else:
        with h5py.File(name, "w", libver="latest" if seed % 4 == 3 else ("v108", "v108")) as file:
            file.attrs.update({key: np.bytes_(value.encode()) if isinstance(value, str) else value for key, value in own.items()})
            file["names"] = ["one", "two"]
            for v, (path, values, more) in enumerate(variables):
                variable = file.create_dataset(path, data=values[:1], maxshape=(None, values.shape[1]), compression=v % 2 or None)
                variable.attrs.update(more)
        with h5py.File(name, "a") as file:
            file.attrs.update(later)
            for path, values, _ in variables:
                file[path].resize(len(values), 0)
                file[path][1:] = values[1:]
    truth["attributes"] = plain({**own, **later})
    for path, values, more in variables:
        truth["variables"][path] = {"values": values.ravel().tolist(), "attributes": plain(more)}
    with open(f"{name}.json", "w") as file:
        json.dump(truth, file)
