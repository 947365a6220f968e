"""With one argument, writes sounders' BUFR as several centres do into that folder. With two, writes ecCodes' reading of a file as netCDF."""
import os
import sys

import eccodes
import netCDF4
import numpy as np

HEAD = [1007, 2019, 301011, 301012, 202131, 201138, 4006, 201000, 202000, 301021, 7024, 5021, 7025, 5022, 5043, 33060, 101002, 340002]
SPECTRUM = [104000, 31002, 201136, 5042, 201000, 14046]
FIELDS = dict(latitude='latitude', longitude='longitude', sensor_zenith='satelliteZenithAngle', sensor_azimuth='bearingOrAzimuth',
              solar_zenith='solarZenithAngle', solar_azimuth='solarAzimuth', view='fieldOfViewNumber')
random = np.random.default_rng(1)


def planck(channel, kelvin):
    wavenumber = 645 + 0.25 * (channel - 1)
    return 1.191042972e-5 * wavenumber ** 3 / np.expm1(1.438776877 * wavenumber / kelvin)


def iasi(descriptors, channels, views, edition=4, compressed=1, slots=2, flags=1, bad=()):
    """Channels are by footprint and slot. The scene is at 250 K plus the view's number over ten."""
    handle = eccodes.codes_bufr_new_from_samples(f'BUFR{edition}')
    count = len(views)
    for key, value in dict(masterTablesVersionNumber=29, localTablesVersionNumber=0, numberOfSubsets=count, compressedData=compressed).items():
        eccodes.codes_set(handle, key, value)
    if 31002 in descriptors:
        eccodes.codes_set_array(handle, 'inputExtendedDelayedDescriptorReplicationFactor', [channels.shape[1]] * (1 if compressed else count))
    if 222000 in descriptors:
        eccodes.codes_set_array(handle, 'inputDataPresentIndicator', [0, 1])
    eccodes.codes_set_array(handle, 'unexpandedDescriptors', descriptors)

    def put(key, values, rank=1, each=1):
        values = np.broadcast_to(np.asarray(values, float), count)
        if compressed:
            eccodes.codes_set_double_array(handle, f'#{rank}#{key}', list(values))
        for subset in range(0 if compressed else count):
            eccodes.codes_set(handle, f'#{subset * each + rank}#{key}', float(values[subset]))

    for key, values in dict(satelliteIdentifier=5, satelliteInstruments=221, year=2024, month=2, day=29, hour=23, minute=59, second=views // 4 * 0.216,
                            latitude=views / 9 - 3, longitude=179.5 - views / 7, satelliteZenithAngle=views / 3, bearingOrAzimuth=100,
                            solarZenithAngle=120, solarAzimuth=views, fieldOfViewNumber=views).items():
        put(key, values)
    for band in range(flags):
        if flags > 1:
            put('startChannel', [1, 1998, 5117][band], band + 1)
            put('endChannel', [1997, 5116, 8461][band], band + 1)
        put('gqisFlagQual', np.isin(views, bad) & (band == flags - 1), band + 1)
    for slot, (first, last, power) in enumerate([(1, 3340, 7), (3341, 8461, 8)]):
        put('startChannel', first, slot + 1 + (flags if flags > 1 else 0), slots)
        put('endChannel', last, slot + 1 + (flags if flags > 1 else 0), slots)
        put('channelScaleFactor', power, slot + 1, slots)
    for slot in range(channels.shape[1]):
        own = channels[:, slot]
        put('channelNumber', np.where(own > 0, own, eccodes.CODES_MISSING_DOUBLE), slot + 1, channels.shape[1])
        counts = np.round(planck(np.maximum(own, 1), 250 + views / 10) * np.where(own > 3340, 1e3, 1e2))
        put('scaledIasiRadiance' if eccodes.codes_is_defined(handle, '#1#scaledIasiRadiance') else 'scaledRadiance',
            np.where(own > 0, counts, eccodes.CODES_MISSING_DOUBLE), slot + 1, channels.shape[1])
    eccodes.codes_set(handle, 'pack', 1)
    return eccodes.codes_get_message(handle)


def write(folder):
    os.chdir(folder)
    fixed = np.arange(16, 6000, 41)

    def subset(views, **options):
        varying = random.choice([0, 57, 7000, 7001, 8000], (len(views), 4))
        return iasi(options.pop('descriptors', HEAD + SPECTRUM), np.hstack([np.tile(fixed, (len(views), 1)), varying]), views, **options)

    halves = np.arange(0, 7), np.arange(7, 16)
    files = {
        'subset': b''.join(subset(views, edition=3, bad=[5]) for views in halves),
        'uncompressed': b''.join(iasi(HEAD + SPECTRUM, np.tile(fixed, (len(views), 1)), views, compressed=0, bad=[5]) for views in halves),
        'bulletin': b''.join(b'\x01\r\r\n001\r\r\nIEQX01 EUMP 292359\r\r\n' + subset(views, bad=[5]) + b'\r\r\n\x03' for views in halves),
        'quality': subset(np.arange(16), bad=[5], descriptors=HEAD + SPECTRUM + [222000, 101002, 31031, 1031, 1032, 101001, 33007]),
        'whole': iasi([340007], np.tile(np.arange(1, 8701), (16, 1)), np.arange(16), flags=3, bad=[5]),
        'unknown': subset(halves[0], descriptors=HEAD + [12101] + SPECTRUM)}
    for name, content in files.items():
        with open(name + '.bufr', 'wb') as file:
            file.write(content)


def read(source, target):
    """For compressed messages of whole products, whose slots are the channels in order."""
    columns = {}
    with open(source, 'rb') as file:
        while (handle := eccodes.codes_bufr_new_from_file(file)) is not None:
            eccodes.codes_set(handle, 'unpack', 1)
            count = eccodes.codes_get(handle, 'numberOfSubsets')

            def get(key, rank=1):
                values = eccodes.codes_get_double_array(handle, f'#{rank}#{key}')
                return np.broadcast_to(np.where(values == eccodes.CODES_MISSING_DOUBLE, np.nan, values), count)

            key, slots = next(one for one in [('scaledIasiRadiance', 8461), ('channelRadiance', 1305), ('brightnessTemperature', 324), ('brightnessTemperature', 19)]
                              if eccodes.codes_is_defined(handle, f'#{one[1]}#{one[0]}'))
            values = np.stack([get(key, slot + 1) for slot in range(slots)], 1) * (1000 if slots == 1305 else 1)
            for slot in range(5 if slots == 8461 else 0):
                values[:, int(get('startChannel', slot + 1)[0]) - 1:int(get('endChannel', slot + 1)[0])] *= 10 ** (5 - get('channelScaleFactor', slot + 1)[0])
            for slot in range(slots if slots == 324 else 0):
                values[get('channelQualityFlagsForAtovs', slot + 1) > 0, slot] = np.nan
            day = [np.datetime64('%04d-%02d-%02d' % date, 's').astype(float) for date in zip(get('year'), get('month'), get('day'))]
            for name, own in dict(values=values.ravel(), time=day + 3600 * get('hour') + 60 * get('minute') + get('second'),
                                  **{name: get(key) for name, key in FIELDS.items()}).items():
                columns.setdefault(name, []).append(own)
    with netCDF4.Dataset(target, 'w') as file:
        for name, parts in columns.items():
            file.createDimension(name + 's', sum(map(len, parts)))
            file.createVariable(name, 'f8', name + 's')[:] = np.concatenate(parts)


if __name__ == '__main__':
    (write if len(sys.argv) == 2 else read)(*sys.argv[1:])
