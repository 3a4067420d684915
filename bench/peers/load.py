"""Loads KNMI hourly zips with pandas into a table keyed as windsql's is.

Prints the least seconds, then the count and sum of the speeds.
"""
import sqlite3
import sys
import time
import zipfile

import pandas as pd


def read(path):
    with zipfile.ZipFile(path) as archive, archive.open(archive.namelist()[0]) as text:
        header = next(line for line in text if line.startswith(b"# STN,"))
        names = [name.strip() for name in header.decode()[1:].split(",")]
        rows = pd.read_csv(text, names=names, usecols=["STN", "YYYYMMDD", "HH", "DD", "FH", "FX"], skipinitialspace=True)
    start = pd.to_datetime(rows.YYYYMMDD, format="%Y%m%d") + pd.to_timedelta(rows.HH - 1, unit="h")
    return pd.DataFrame({
        "station": rows.STN.astype(str),
        # As text, which to_sql writes much faster than timestamps.
        "time": [stamp.replace("T", " ") for stamp in start.values.astype("datetime64[s]").astype(str).tolist()],
        "speed": rows.FH / 10,
        "direction": (rows.DD % 360).where(rows.DD.between(1, 360) & (rows.FH > 0)),
        "gust": rows.FX / 10,
    })


seconds = []
for run in range(3):
    began = time.perf_counter()
    db = sqlite3.connect(f"pandas{run}.db")
    db.execute("""CREATE TABLE observations (station TEXT, time DATETIME, speed REAL, direction REAL, gust REAL,
                  PRIMARY KEY (station, time)) WITHOUT ROWID""")
    for path in sys.argv[1:]:
        read(path).to_sql("observations", db, if_exists="append", index=False)
    db.commit()
    seconds.append(time.perf_counter() - began)
print(min(seconds), *db.execute("SELECT count(speed), sum(speed) FROM observations").fetchone())
