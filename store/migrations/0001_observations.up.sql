-- Speeds are m/s. Directions are degrees from true north in [0, 360), NULL for
-- calm, variable or missing. Times are UTC text, YYYY-MM-DD HH:MM:SS.

CREATE TABLE stations (
    id        TEXT NOT NULL PRIMARY KEY,
    name      TEXT,
    network   TEXT,
    latitude  REAL,
    longitude REAL,
    elevation REAL,                      -- of the ground, m above sea level
    height    REAL,                      -- of the anemometer, m above the ground
    revision  INTEGER NOT NULL DEFAULT 0 -- rises whenever a load changes the station's rows
);

CREATE TABLE sources (
    id                INTEGER PRIMARY KEY,
    name              TEXT NOT NULL,
    hash              TEXT,              -- SHA-256 of the unpacked content
    format            TEXT,
    averaging_seconds INTEGER,           -- of speed; NULL if the file does not say
    settings          TEXT,              -- the flags that shaped its rows
    notices           TEXT,              -- what was assumed, a line each
    loaded_at         DATETIME,
    rows_read         INTEGER,           -- records in the file
    rows_kept         INTEGER,           -- hours or days stored from it
    rows_rejected     INTEGER,           -- lines and values listed in rejects
    rows_in_conflict  INTEGER            -- hours or days already stored with other values
);
CREATE INDEX sources_by_hash ON sources (hash);

CREATE TABLE source_stations (
    station    TEXT NOT NULL REFERENCES stations (id),
    source_id  INTEGER NOT NULL REFERENCES sources (id),
    first_time DATETIME,
    last_time  DATETIME,
    PRIMARY KEY (station, source_id)
) WITHOUT ROWID;
CREATE INDEX source_stations_by_source ON source_stations (source_id);

CREATE TABLE observations (
    station   TEXT NOT NULL REFERENCES stations (id),
    time      DATETIME NOT NULL,         -- the start of the hour
    speed     REAL,
    direction REAL,
    gust      REAL,
    flag      TEXT,                      -- NULL, 'suspect' or 'spike'
    source_id INTEGER REFERENCES sources (id),
    PRIMARY KEY (station, time)
) WITHOUT ROWID;

CREATE TABLE daily_maxima (
    station   TEXT NOT NULL REFERENCES stations (id),
    day       DATE NOT NULL,             -- YYYY-MM-DD
    speed     REAL,                      -- the day's highest hourly mean
    direction REAL,                      -- the day's mean direction
    gust      REAL,
    source_id INTEGER REFERENCES sources (id),
    PRIMARY KEY (station, day)
) WITHOUT ROWID;

CREATE TABLE rejects (
    source_id INTEGER NOT NULL REFERENCES sources (id),
    line      INTEGER,
    reason    TEXT NOT NULL,
    text      TEXT
);
CREATE INDEX rejects_by_source ON rejects (source_id);

-- The reports of the hours at the edges of each file, kept so that an hour split
-- across files ends the same in any order of loading.
CREATE TABLE partial_hours (
    station    TEXT NOT NULL,
    time       DATETIME NOT NULL,
    source_id  INTEGER NOT NULL REFERENCES sources (id),
    precedence INTEGER NOT NULL,         -- the lowest counts where reports coincide
    method     TEXT NOT NULL,
    step       INTEGER NOT NULL,
    reports    BLOB NOT NULL,
    PRIMARY KEY (station, time, source_id)
);

-- The hours that windsql flagged as spikes, and the flag that each gets back if
-- neighbours loaded later bear it out.
CREATE TABLE spikes (
    station     TEXT NOT NULL,
    time        DATETIME NOT NULL,
    source_flag TEXT,
    PRIMARY KEY (station, time)
) WITHOUT ROWID;

CREATE VIEW station_summary AS
SELECT s.id AS station, s.name, s.network, o.first_time, o.last_time,
       coalesce(o.hours, 0) AS hours,
       o.hours / (round(24 * (julianday(o.last_time) - julianday(o.first_time))) + 1) AS coverage,
       o.mean_speed, o.max_speed, o.max_gust,
       (SELECT min(day) FROM daily_maxima WHERE station = s.id) AS first_day,
       (SELECT max(day) FROM daily_maxima WHERE station = s.id) AS last_day,
       (SELECT count(*) FROM daily_maxima WHERE station = s.id) AS days
FROM stations AS s
LEFT JOIN (
    SELECT station, min(time) AS first_time, max(time) AS last_time, count(speed) AS hours,
           avg(CASE WHEN flag IS NOT 'spike' THEN speed END) AS mean_speed,
           max(CASE WHEN flag IS NOT 'spike' THEN speed END) AS max_speed,
           max(CASE WHEN flag IS NOT 'spike' THEN gust END) AS max_gust
    FROM observations
    GROUP BY station
) AS o ON o.station = s.id;
