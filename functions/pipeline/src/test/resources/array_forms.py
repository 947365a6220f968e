"""Saves one granule as users' tools do. Forms go under good/; those under bad/ are named for words of their refusal."""
import gzip
import os
import sys

import h5py
import netCDF4
import numpy as np
import xarray

source, out = sys.argv[1:]
for folder in ("good", "bad"):
    os.makedirs(f"{out}/{folder}")
base = xarray.open_dataset(source, decode_times=False).load()


def save(name, data=base, **options):
    data.to_netcdf(f"{out}/{name}", **options)


def hdf5(name, data=base, convert=lambda a: a, libver="earliest", **options):
    with h5py.File(f"{out}/{name}", "w", libver=libver) as file:
        for key, variable in data.variables.items():
            file.create_dataset(key, data=convert(variable.values), **(options if key == "interferogram" else {}))
            file[key].attrs.update(variable.attrs)
        file.attrs.update(data.attrs)
    return h5py.File(f"{out}/{name}", "r+")


def changed(name, values, **attributes):
    return base.assign({name: (base[name].dims, np.asarray(values), {**base[name].attrs, **attributes})})


save("good/classic", format="NETCDF3_CLASSIC", unlimited_dims=["view"])
save("good/offset64", format="NETCDF3_64BIT")
with netCDF4.Dataset(f"{out}/good/data64", "w", format="NETCDF3_64BIT_DATA") as file:
    file.setncatts(base.attrs)
    for key, size in base.sizes.items():
        file.createDimension(key, size)
    for key, variable in base.variables.items():
        file.createVariable(key, "i8" if key == "detector" else variable.dtype, variable.dims).setncatts(variable.attrs)
        file[key][:] = variable.values
save("good/unlimited", unlimited_dims=["view"])
save("good/odd-chunks", encoding={"interferogram": dict(zlib=True, shuffle=True, chunksizes=(5, 2, 777))})
save("good/checksummed", encoding={"interferogram": dict(zlib=True, fletcher32=True, dtype="f8", chunksizes=(3, 3, 5001))})
save("good/transposed", base.transpose("sample", "detector", ...), encoding={"interferogram": dict(zlib=True)})
save("good/packed", changed("interferogram", base.interferogram.astype(float)),
     encoding={"interferogram": dict(dtype="i2", scale_factor=0.5, add_offset=1000.0, _FillValue=-32768)})
save("good/unsigned", changed("interferogram", (base.interferogram.astype(int) + 30000).astype("u2")))
save("good/celsius", changed("target_temperature", base.target_temperature - 273.15, units="degC"))
save("good/decoded-times", xarray.decode_cf(base).assign(time=lambda d: ("view", d.time.values)))
save("good/days", changed("time", base.time / 86400 + 25567, units="days since 1900-1-1"))
save("good/attributes", base.assign_attrs(band=" LW", laser_wavelength_um="0.85236"))
hdf5("good/big-endian", convert=lambda a: a.astype(a.dtype.newbyteorder(">")), chunks=(1, 1, 18900), shuffle=True, compression="gzip").close()
hdf5("good/lzf", libver="latest", compression="lzf", shuffle=True).close()
hdf5("good/one-chunk", libver="latest", compression="gzip", chunks=base.interferogram.shape).close()
hdf5("good/growing", libver="latest", maxshape=(None, 3, 18900), chunks=(1, 1, 2000), fletcher32=True).close()
with hdf5("good/array-attributes", convert=lambda a: a.astype("f8")) as file:
    file.attrs.update(band=np.array([b"Lw"]), laser_wavelength_um=[0.85236])
with hdf5("good/filter-skipped", chunks=(1, 1, 18900), compression="gzip") as file:
    file["interferogram"].id.write_direct_chunk((9, 1, 0), base.interferogram.values[9, 1].tobytes(), filter_mask=1)
with h5py.File(f"{out}/good/matlab", "w", userblock_size=512) as file:
    for key, variable in base.variables.items():
        values = np.atleast_2d(variable.values.astype(float)).T
        file.create_dataset(key, data=values, compression="gzip" if values.size > 999 else None)
    file["laser_wavelength_um"] = [[0.85236]]
    for key, text in dict(band="lw", time_units=base.time.units).items():
        file.create_dataset(key, data=np.array([[ord(c)] for c in text], "u2")).attrs["MATLAB_class"] = np.bytes_("char")
with open(f"{out}/good/matlab", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file, Platform: GLNXA64")
whole = open(f"{out}/good/odd-chunks", "rb").read()
open(f"{out}/good/zipped.nc.gz", "wb").write(gzip.compress(whole, 1))

with hdf5("unwritten", base.drop_vars("interferogram")) as file:
    counts = file.create_dataset("interferogram", base.interferogram.shape, "i2", chunks=(1, 1, 1000), compression="gzip")
    counts[:9], counts[10:], counts[9, :, :15000] = base.interferogram[:9], base.interferogram[10:], base.interferogram[9, :, :15000]
filled = base.interferogram.values.copy()
filled[9, :, 4000] = -32000
save("filled", changed("interferogram", filled), encoding={"interferogram": dict(_FillValue=-32000)})

open(f"{out}/bad/truncated", "wb").write(whole[:len(whole) // 2])
open(f"{out}/bad/truncated or damaged", "wb").write(open(source, "rb").read()[:-5000])
open(f"{out}/bad/damaged", "wb").write(whole[:-9000] + bytes(99) + whole[-8901:])
open(f"{out}/bad/empty", "wb").close()
save("bad/variable view_type is missing", base.drop_vars("view_type"))
save("bad/Celsius", changed("target_temperature", base.target_temperature - 273.15))
save("bad/swapped", changed("view_type", np.choose(base.view_type, [0, 2, 1, 3])))
order = np.r_[4:8, 0:4, 8:base.sizes["view"]]
save("bad/look swapped", base.assign(interferogram=base.interferogram[order], dc_level=base.dc_level[order]))
save("bad/the two look swapped", base.assign(interferogram=base.interferogram[order]).drop_vars("dc_level").assign_attrs(modulation_efficiency=0.92))
save("bad/outside 0.9 to 1", changed("cos_theta", base.cos_theta + 0.01))
save("bad/modulation_efficiency", base.drop_vars("dc_level"))
save("bad/whole records", base.isel(sample=slice(2000, 17000)))
save("bad/its short side", base.isel(sample=slice(9350, None)))
save("bad/time unit", changed("time", base.time, units="s"))
save("bad/each once", base.assign_coords(detector=[0, 1, 2]))
save("bad/the profile has lw, mw", base.assign_attrs(band="sw"))
hdf5("bad/scale-offset", scaleoffset=0).close()
with hdf5("bad/zstd", base.drop_vars("interferogram")) as file:
    file.create_dataset("interferogram", base.interferogram.shape, "i2", chunks=(1, 1, 18900), compression=32015, allow_unknown_filter=True)
    file["interferogram"].id.write_direct_chunk((0, 0, 0), bytes(100))
with hdf5("bad/interferogram is missing", base.drop_vars("interferogram")) as file:
    file["interferogram"] = h5py.ExternalLink(f"{out}/good/lzf", "interferogram")
