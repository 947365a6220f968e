"""Writes one scene, 0.3 K too warm against a sounder, in the many ways in which a CF file can say more about its values."""
import json
import os
import sys
import warnings

import h5py
import numpy as np
import pyproj
import satpy
import xarray as xr
from pyresample.geometry import AreaDefinition

warnings.simplefilter('ignore')
os.chdir(sys.argv[1])
C1, C2, HEIGHT, N = 1.191042972e-5, 1.438776877, 35785831.0, 96
NOW = np.datetime64('2023-03-01T21:30:00', 'ns')
SECOND = np.timedelta64(1, 's')
GEOS = dict(proj='geos', h=HEIGHT, lon_0=0, a=6378169.0, b=6356583.8)
X, Y = 2.6e6 + 3000.0 * np.arange(N), 1e6 - 3000.0 * np.arange(N)
LON, LAT = pyproj.Proj(**GEOS)(*np.meshgrid(X, Y), inverse=True)
TRUTH = 280 + 0.02 * np.add.outer(np.arange(N), np.arange(N))
GOOD = (TRUTH + 0.3).astype('f4')
LOWER = np.arange(N)[:, None] + np.zeros(N) >= N // 2
SPOILT = GOOD + 3 * LOWER
IMAGE = ('y', 'x')
planck = lambda v, kelvin: C1 * v ** 3 / np.expm1(C2 * v / kelvin)
BAND = np.linspace(1e4 / 11.3, 1e4 / 10.3, 81)
RADIANCE = np.trapz(planck(BAND, GOOD[..., None]), BAND) / np.ptp(BAND)


def zenith(longitude):
    cosine = np.cos(np.radians(LAT)) * np.cos(np.radians(LON - longitude))
    return np.degrees(np.arctan2(np.sqrt(1 - cosine ** 2), cosine - 6378.0 / 42164))


def place(instrument, name='scene.nc', profile='bands: {ir: {band_um: [10.3, 11.3], variable: IR_108}}'):
    os.makedirs(f'in/matchup/{instrument}', exist_ok=True)
    os.makedirs(f'config/{instrument}', exist_ok=True)
    with open(f'config/{instrument}.yaml', 'w') as file:
        file.write('imager: {references: [metopc-iasi], %s}\n' % profile)
    return f'in/matchup/{instrument}/{name}'


def scene(values=GOOD, axes=IMAGE, more={}, x=X, time=NOW, **attributes):
    mapping = dict(grid_mapping_name='geostationary', perspective_point_height=HEIGHT, semi_major_axis=GEOS['a'], semi_minor_axis=GEOS['b'],
                   longitude_of_projection_origin=0.0, sweep_angle_axis='y')
    band = {'units': 'K', 'standard_name': 'toa_brightness_temperature', 'grid_mapping': 'geos', **attributes}
    return xr.Dataset({'IR_108': (axes, values, {key: value for key, value in band.items() if value is not None}), 'geos': ((), 0, mapping), **more},
                      {'x': ('x', x, {'units': 'm'}), 'y': ('y', Y, {'units': 'm'}), **({} if time is None else {'time': time})})


def flagged(values, axes=IMAGE, **attributes):
    return scene(SPOILT, more={'qc': (axes, values, attributes)}, ancillary_variables='qc')


def swath(values=GOOD, more={}, **attributes):
    return xr.Dataset({'IR_108': (IMAGE, values, {'units': 'K', **attributes}), 'vza': (IMAGE, zenith(0), {'units': 'angular_degree'}), **more},
                      {'lat': (IMAGE, LAT), 'lon': (IMAGE, LON)})


line, column = (axis.ravel() for axis in np.meshgrid(np.arange(8, N - 8, 5), np.arange(8, N - 8, 5)))
wavenumber = np.arange(645, 1300, 0.5)
os.makedirs('in/matchup/metopc-iasi')
fields = dict(latitude=LAT[line, column], longitude=LON[line, column], sensor_zenith=zenith(0)[line, column], time=np.full(line.size, NOW))
xr.Dataset({'wavenumber': ('channel', wavenumber), 'observed_radiance': (('footprint', 'channel'), planck(wavenumber, TRUTH[line, column][:, None])),
            **{key: ('footprint', value) for key, value in fields.items()}}, attrs={'apodization': 'hamming'}).to_netcdf('in/matchup/metopc-iasi/a.nc')

late = (3000 * LOWER).astype('i2')
span = lambda minutes: dict(start_time=str(NOW - 30 * minutes * SECOND)[:19], end_time=str(NOW + 30 * minutes * SECOND)[:19])
two = scene(more={'other': ((), 0, {**scene().geos.attrs, 'longitude_of_projection_origin': 41.5})}).rename(geos='zone')
two.IR_108.attrs['grid_mapping'] = 'zone'
bounded = scene(more={'ends': ('nv', [-43200.0, 43200])}, time=None).assign(time=((), 0.0, {'units': 'seconds since 2023-03-01 21:30', 'bounds': 'ends'}))
cases = {
    'plain': scene(),
    'flag-one-is-good': flagged((~LOWER).astype('i1'), flag_values=[0, 1], flag_meanings='bad good'),
    'flag-bits': flagged((1 + LOWER * 2 ** 30).astype('i4'), flag_masks=[1, 2 ** 30], flag_meanings='land saturated'),
    'flag-by-line': flagged(LOWER[:, 0].astype('i1'), 'y', flag_values=[0, 1], flag_meanings='ok do_not_use'),
    'flag-turned': flagged(LOWER.T.astype('i1'), ('x', 'y'), flag_values=[0, 1], flag_meanings='no_error calibration_error'),
    'flag-unnamed': scene(SPOILT, more={'quality_flag': (IMAGE, LOWER.astype('i1'), dict(flag_values=[0, 1], flag_meanings='good suspect'))}),
    'flag-of-another': scene(more={'IR_120': (IMAGE, GOOD, {'units': 'K', 'ancillary_variables': 'qc'}),
                                   'qc': (IMAGE, np.ones((N, N), 'i1'), dict(flag_values=[0, 1], flag_meanings='good bad'))}),
    'flag-without-meaning': flagged(LOWER.astype('i1'), standard_name='status_flag'),
    'flag-everywhere': flagged(np.ones((N, N), 'i1'), flag_values=[0, 1], flag_meanings='good bad'),
    'ghrsst': swath(SPOILT, {'sea_surface_temperature': (IMAGE, GOOD + 2, {'units': 'kelvin', 'ancillary_variables': 'quality_level'}),
                             'sst_dtime': (IMAGE, np.full((N, N), 50, 'i2'), {'units': 'minutes'}),
                             'l2p_flags': (IMAGE, np.full((N, N), 2, 'i2'), dict(flag_masks=[1, 2, 4], flag_meanings='microwave land ice')),
                             'quality_level': (IMAGE, (5 - 3 * LOWER).astype('i1'), dict(flag_values=list(range(6)), flag_meanings=(
                                 'no_data bad_data worst_quality low_quality acceptable_quality best_quality')))}).expand_dims(time=[NOW - 3000 * SECOND]),
    'time-by-column': scene(GOOD + 3 * LOWER.T, more={'acq_time': ('x', NOW + late[:, 0] * SECOND)}, time=None),
    'time-by-pixel': scene(GOOD + 3 * LOWER.T, more={'pixel_time': (IMAGE, NOW + late.T * SECOND)}),
    'time-last': scene(np.dstack([GOOD + 3, GOOD]), ('y', 'x', 'time'), time=[NOW - 1800 * SECOND, NOW]),
    'time-from-nowhere': scene(more={'scan_time': ('y', late[:, 0], {'units': 's'})}),
    'short-span': scene(time=None, **span(12)),
    'long-span': scene(time=None, **span(40)),
    'cut-orbit': swath(**span(102)),
    'daily-bounds': bounded,
    'composite': scene(cell_methods='time: maximum'),
    'bands-axis': scene(np.stack([GOOD, GOOD]), ('bands', 'y', 'x')),
    'two-mappings': two,
    'kilometres': scene().assign_coords(x=('x', X / 1000, {'units': 'kilometre'})),
    'actual-place': scene(orbital_parameters=json.dumps(dict(satellite_nominal_longitude=0, satellite_actual_longitude=-4.0))),
    'flattened-place': scene(orbital_parameters_satellite_nominal_longitude=-4.0),
    'celsius': scene(GOOD - 273.15, units='degree_Celsius'),
    'unmarked-celsius': scene(GOOD - 273.15),
    'si-wavelength': scene(RADIANCE * np.ptp(BAND) * 1e3, units='W m-2 sr-1 m-1', standard_name=None),
    'si-wavenumber': scene(RADIANCE * 1e-5, units='W m-2 sr-1 m-1', standard_name=None),
    'counts': scene(GOOD, units='1', calibration='counts'),
    'surface': scene(standard_name='surface_temperature'),
    'modified': scene(modifiers='co2_corrected'),
    'another-band': scene(wavelength='12.0\xa0µm\xa0(11.0-13.0\xa0µm)'),
}
for name, data in cases.items():
    data.to_netcdf(place(name))
scene(SPOILT + 50 * LOWER, valid_range=[170, 320]).to_netcdf(place('range-of-integers'), format='NETCDF3_CLASSIC', encoding={
    'IR_108': dict(dtype='i2', scale_factor=0.01, add_offset=273.15, _FillValue=-32768), 'time': dict(dtype='f8')})

# The other group has the same shape, and lies elsewhere.
far = scene(x=X - 2e6).rename(IR_108='IR_120')
far.to_netcdf(place('groups'), group='a')
scene().to_netcdf(place('groups'), 'a', group='b')

# Satpy's own writer, with two grids and a time for each line. pyspectral's file is all that describes the imager.
saved = satpy.Scene()
for name, microns, step in ('IR_108', 10.8, 1), ('IR_120', 12.0, 2):
    area = AreaDefinition(f'every{step}', name, name, GEOS, N // step, N // step, (X[0] - 1500, Y[-1] - 1500, X[-1] + 1500, Y[0] + 1500))
    x, y = area.get_proj_vectors()
    saved[name] = xr.DataArray(GOOD.reshape(N // step, step, -1, step).mean((1, 3)), {'y': y, 'x': x, 'acq_time': ('y', np.full(y.size, NOW))}, IMAGE, attrs=dict(
        area=area, units='K', platform_name='Meteosat-10', wavelength=satpy.dataset.dataid.WavelengthRange(microns - 1, microns, microns + 1),
        start_time=NOW.astype('M8[s]').item(), end_time=NOW.astype('M8[s]').item()))
for instrument, platform, names in ('satpy', 'MSG-3', ('IR10.8', 'IR12.0')), ('by-wavelength', 'Meteosat-10', ('ch9', 'ch10')), ('wrong-responses', 'Meteosat-11', ('IR10.8',)):
    saved.save_datasets(writer='cf', filename=place(instrument, profile=''), groups={'fine': ['IR_108'], 'coarse': ['IR_120']}, include_lonlats=False)
    with h5py.File(f'config/{instrument}/rsr_seviri_{platform}.h5', 'w') as file:
        file.attrs.update(platform_name=platform, band_names=['VIS0.6', *names])
        for name, microns in zip(('VIS0.6', *names), (0.6, 10.8, 12.0)):
            file[name + '/wavelength'] = np.append(microns * np.linspace(0.95, 1.05, 21), np.nan) * 1000
            file[name + '/wavelength'].attrs['scale'] = 1e-9
            for detector in 1, 2:
                file[f'{name}/det-{detector}/response'] = np.append(detector * np.hanning(21), np.nan)

# ABI's product with all bands, each with its own flags.
bands = {f'CMI_C{n}': (IMAGE, values, {'units': 'K', 'grid_mapping': 'goes_imager_projection'}) for n, values in ((13, SPOILT), (14, GOOD + 1))}
flags = {'DQF_C13': (IMAGE, LOWER.astype('i1')), 'DQF_C14': (IMAGE, np.zeros((N, N), 'i1'))}
scene(more={**bands, **flags}).drop_vars('IR_108').rename(geos='goes_imager_projection').to_netcdf(
    place('mcmip', profile='bands: {ir: {band_um: [10.18, 10.48], variable: CMI}}'))

# More pixels than a variable that is read whole may have.
big = np.arange(2100.0)
xr.Dataset({'IR_108': (IMAGE, np.full((2100, 2100), 280, 'i2'), {'units': 'K'}), 'time': (IMAGE, np.add.outer(big, big).astype('i2'), {'units': 'seconds since 2020-01-01'})},
           {'lat': ('y', big / 100), 'lon': ('x', big / 100)}).to_netcdf(place('large'))
