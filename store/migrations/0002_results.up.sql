-- Annual maxima that were published without the record behind them.
CREATE TABLE annual_maxima (
    station   TEXT NOT NULL REFERENCES stations (id),
    year      INTEGER NOT NULL,
    speed     REAL NOT NULL,
    source_id INTEGER REFERENCES sources (id),
    PRIMARY KEY (station, year)
) WITHOUT ROWID;

-- `windsql analyze` writes the result_* tables, all of one station's rows at once.

CREATE TABLE result_runs (
    station      TEXT NOT NULL PRIMARY KEY REFERENCES stations (id),
    status       TEXT,                   -- 'complete', 'partial' or 'insufficient'
    reason       TEXT,                   -- what could not be had and why, a line each
    warnings     TEXT,                   -- a line each; result_fits has each model's own
    stale        INTEGER,                -- 1 if data has arrived since, else 0
    series       TEXT,                   -- that the annual maxima come from
    first_time   DATETIME,
    last_time    DATETIME,
    hours        INTEGER,                -- with a speed
    coverage     REAL,                   -- their share of first_time to last_time
    mean_speed   REAL,
    spikes       INTEGER,                -- hours left out as spikes
    suspect      INTEGER,                -- hours used that their source doubts
    settings     TEXT,                   -- JSON
    version      TEXT,                   -- of windsql
    analyzed_at  DATETIME,
    revision     INTEGER,                -- the station's, when it was read
    fingerprint  TEXT                    -- of the rows that were read
);

CREATE TRIGGER mark_results_stale AFTER UPDATE OF revision ON stations
BEGIN
    UPDATE result_runs SET stale = (revision IS NOT NEW.revision) WHERE station = NEW.id;
END;

-- Every year on record, used or not.
CREATE TABLE result_coverage (
    station   TEXT NOT NULL REFERENCES stations (id),
    series    TEXT NOT NULL,
    block     DATE NOT NULL,             -- the year's first day
    coverage  REAL,
    used      INTEGER NOT NULL,          -- 1 if it is in result_maxima
    speed     REAL,
    direction REAL,
    time      DATETIME,
    note      TEXT,
    PRIMARY KEY (station, series, block)
);

CREATE TABLE result_maxima (
    station   TEXT NOT NULL REFERENCES stations (id),
    block     DATE NOT NULL,
    speed     REAL,
    direction REAL,
    time      DATETIME,
    coverage  REAL,
    note      TEXT,
    series    TEXT,
    PRIMARY KEY (station, block)
);

CREATE TABLE result_fits (
    station  TEXT NOT NULL REFERENCES stations (id),
    family   TEXT NOT NULL,              -- 'gumbel', 'gev', 'frechet' or 't_copula'
    method   TEXT,
    n        INTEGER,
    location REAL,
    scale    REAL,
    shape    REAL,
    df       REAL,
    loglik   REAL,
    aic      REAL,
    ks       REAL,
    ad       REAL,
    p_value  REAL,                       -- of ad, by bootstrap
    warnings TEXT,                       -- a line each
    error    TEXT,                       -- why there is no fit
    model    TEXT,                       -- JSON, for windsql's functions
    PRIMARY KEY (station, family)
);

CREATE TABLE result_return_levels (
    station    TEXT NOT NULL REFERENCES stations (id),
    family     TEXT NOT NULL,
    years      NUMERIC NOT NULL,
    speed      REAL,
    lower      REAL,
    upper      REAL,                     -- infinite where the data set no bound
    "interval" TEXT,                     -- how the 95 % interval was found
    PRIMARY KEY (station, family, years)
);

CREATE TABLE result_directional (
    station           TEXT NOT NULL REFERENCES stations (id),
    years             NUMERIC NOT NULL,
    sector            INTEGER NOT NULL,
    name              TEXT,
    speed             REAL,
    lower             REAL,
    upper             REAL,
    factor            REAL,              -- speed over the all-direction speed
    independent_speed REAL,
    dependence_factor REAL,              -- the same for all sectors
    PRIMARY KEY (station, years, sector)
);

CREATE TABLE result_dependence (
    station         TEXT NOT NULL REFERENCES stations (id),
    a               INTEGER NOT NULL,    -- a and b are sectors
    b               INTEGER NOT NULL,
    name_a          TEXT,
    name_b          TEXT,
    correlation     REAL,
    kendall         REAL,
    spearman        REAL,
    model_spearman  REAL,
    tail_dependence REAL,
    PRIMARY KEY (station, a, b)
);

CREATE TABLE result_copula_tests (
    station   TEXT NOT NULL REFERENCES stations (id),
    a         INTEGER NOT NULL,
    b         INTEGER NOT NULL,
    name_a    TEXT,
    name_b    TEXT,
    statistic REAL,
    p_value   REAL,
    PRIMARY KEY (station, a, b)
);

CREATE TABLE result_wind_rose (
    station          TEXT NOT NULL REFERENCES stations (id),
    sector           INTEGER,            -- NULL for hours with no direction
    name             TEXT,
    speed_from       REAL,
    speed_to         REAL,               -- exclusive; NULL for the highest class
    hours            INTEGER,
    frequency        REAL,               -- the share of all hours
    spread_frequency REAL                -- the same, with rounded directions spread over their 10 degrees
);
CREATE INDEX result_wind_rose_by_station ON result_wind_rose (station);

-- A station that is loaded anew must not find its old results.
CREATE TRIGGER remove_results AFTER DELETE ON stations
BEGIN
    DELETE FROM result_runs WHERE station = OLD.id;
    DELETE FROM result_coverage WHERE station = OLD.id;
    DELETE FROM result_maxima WHERE station = OLD.id;
    DELETE FROM result_fits WHERE station = OLD.id;
    DELETE FROM result_return_levels WHERE station = OLD.id;
    DELETE FROM result_directional WHERE station = OLD.id;
    DELETE FROM result_dependence WHERE station = OLD.id;
    DELETE FROM result_copula_tests WHERE station = OLD.id;
    DELETE FROM result_wind_rose WHERE station = OLD.id;
END;
