"""Writes tables with astropy and pandas, or reads ours, and prints what those libraries find in each file as JSON."""

import gzip
import json
import pathlib
import sys
import warnings

import astropy.units as u
import numpy as np
import pandas as pd
import pyarrow.feather
from astropy.io import fits, votable
from astropy.table import MaskedColumn, Table

warnings.simplefilter("ignore")
task, folder = sys.argv[1], pathlib.Path(sys.argv[2])


def plain(value):
    if value is np.ma.masked or value is None or value is pd.NA or value != value or value == "":
        return None
    if isinstance(value, (bool, np.bool_, str)):
        return str(value).strip()
    if isinstance(value, (int, np.integer)) and abs(int(value)) > 2**53:
        return str(value)
    return float(value)


def of_astropy(table):
    columns, units = {}, {}
    table.convert_bytestring_to_unicode()
    for name, column in table.columns.items():
        parts = {name: column} if column.ndim == 1 else {f"{name}_{i + 1}": part for i, part in enumerate(column.T)}
        for key, part in parts.items():
            columns[key] = [plain(value) for value in part]
            if column.unit:
                units[key] = column.unit.to_string()
    return {"columns": columns, "units": units}


def of_pandas(frame):
    return {"columns": {name: [plain(value) for value in frame[name]] for name in frame}}


def write():
    random, count = np.random.default_rng(1), 40
    gaps = lambda: random.random(count) < 0.2
    stars = Table()
    stars["source_id"] = random.integers(2**60, 2**62, count)
    stars["name"] = [f"Scl {i}" for i in range(count)]
    stars["ra"] = random.normal(15, 0.2, count) * u.deg
    stars["rv"] = MaskedColumn(random.normal(110, 9, count), mask=gaps(), unit="km/s", description="Velocity")
    stars["visits"] = MaskedColumn(random.integers(1, 9, count), mask=gaps(), dtype="i2")
    rich = stars.copy()
    rich["pm"] = random.normal(0, 1, (count, 2)).astype("f4") * u.mas / u.yr
    rich["member"] = gaps()
    rich["flags"] = random.integers(0, 255, count, dtype="u1")
    found = {}

    def note(name, **options):
        found[name] = of_astropy(Table.read(folder / name, **options))

    unsigned = rich.copy()
    for size in (2, 4, 8):
        unsigned[f"unsigned{size}"] = random.integers(2 ** (8 * size - 1), 2 ** (8 * size) - 1, count, dtype=f"u{size}")
    unsigned["logM"] = MaskedColumn(random.normal(6, 1, count), unit="dex(solMass)", description="A long one. " * 12)
    unsigned.write(folder / "stars.fits.gz")
    note("stars.fits.gz")
    # astropy writes a logarithmic unit only into the header's comments, and does not read it back from there.
    found["stars.fits.gz"]["units"]["logM"] = unsigned["logM"].unit.to_string()
    scaled = fits.BinTableHDU.from_columns([fits.Column("v", "I", "km/s", array=np.arange(-3, 4))])
    scaled.header.update(TSCAL1=0.25, TZERO1=110.5)
    fits.HDUList([fits.PrimaryHDU(np.ones((3, 5))), fits.ImageHDU(np.ones(999)), scaled]).writeto(
        folder / "scaled.fits"
    )
    note("scaled.fits")
    text = [fits.Column("name", "A8", array=stars["name"]), fits.Column("ra", "D25.17", "deg", array=stars["ra"])]
    fits.TableHDU.from_columns(text).writeto(folder / "ascii.fits")
    note("ascii.fits")

    rich["label"] = np.array([f"Boötes {i}" for i in range(count)])
    for form in ("tabledata", "binary", "binary2"):
        document = votable.from_table(rich)
        document.get_first_table().get_field_by_id("visits").values.null = -1
        document.to_xml(str(folder / f"{form}.vot"), tabledata_format=form)
        note(f"{form}.vot", format="votable")
    (folder / "gaia.vot.gz").write_bytes(gzip.compress((folder / "binary2.vot").read_bytes()))
    note("gaia.vot.gz", format="votable")

    for form in ("ecsv", "ipac", "mrt", "csv", "tab", "fixed_width", "commented_header", "latex", "aastex"):
        source = stars["name", "ra", "rv"] if "tex" in form else stars
        source.write(folder / f"stars.{form}", format=f"ascii.{form}")
        if "tex" in form:
            # astropy takes its own line of units for a row.
            found[f"stars.{form}"] = {"columns": of_astropy(source)["columns"]}
        else:
            note(f"stars.{form}", format=f"ascii.{form}")
    stars.write(folder / "masks.ecsv", serialize_method="data_mask")
    note("masks.ecsv")

    lines = (folder / "stars.mrt").read_text().splitlines()
    (folder / "table1.dat").write_text("\n".join(lines[-count:]) + "\n")
    (folder / "ReadMe").write_text("\n".join(lines[:-count]).replace("table.dat", "table1.dat") + "\n")
    note("table1.dat", format="ascii.cds", readme=str(folder / "ReadMe"))

    frame = stars.to_pandas()
    frame.to_csv(folder / "index.csv")
    frame.to_csv(folder / "german.csv", sep=";", decimal=",", na_rep="NA", index=False)
    frame.astype({"name": "category"}).to_feather(folder / "frame.feather", compression="uncompressed", chunksize=16)
    for codec in ["lz4", "zstd"]:
        frame.to_feather(folder / f"{codec}.feather", compression=codec)
        found[f"{codec}.feather"] = of_pandas(frame)
    for codec in ["snappy", "zstd", "gzip"]:
        frame.astype({"name": "category"}).to_parquet(folder / f"{codec}.parquet", compression=codec, row_group_size=16)
        found[f"{codec}.parquet"] = of_pandas(frame)
    stars.write(folder / "astropy.parquet")
    note("astropy.parquet")
    found["index.csv"] = of_pandas(frame.reset_index(names="column1"))
    found["german.csv"] = found["frame.feather"] = of_pandas(frame)
    return found


def read():
    arrow = pyarrow.feather.read_table(folder / "ours.arrow")
    arrow.validate(full=True)
    units = {
        field.name: u.Unit(field.metadata[b"unit"].decode()).to_string() for field in arrow.schema if field.metadata
    }
    return {
        "ecsv": of_astropy(Table.read(folder / "ours.ecsv")),
        "arrow": {**of_pandas(pd.read_feather(folder / "ours.arrow")), "units": units},
        "csv": of_pandas(pd.read_csv(folder / "ours.csv", float_precision="round_trip")),
    }


def spell():
    """Our units, as astropy spells them."""

    def one(unit):
        parsed = u.Unit(unit, parse_strict="silent")
        return (u.Unit(unit, format="vounit") if isinstance(parsed, u.UnrecognizedUnit) else parsed).to_string()

    return {unit: one(unit) for unit in sys.argv[3:]}


print(json.dumps({"write": write, "read": read, "spell": spell}[task]()))
