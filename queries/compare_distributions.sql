-- Gumbel, Fréchet and GEV fitted to a station's annual maxima, with tests of fit and design speeds.
--
-- A small p-value rejects a distribution. With method=moments this is the
-- analysis that was published for Pisa Airport.
--
-- :station             the station's id
-- :method = mle        mle, moments or lmoments
-- :series = speed      speed, gust, daily_speed or daily_gust
-- :min_coverage = 0.8  the share of a year that must have been observed
-- :replicates = 1000   bootstrap samples for each test
WITH maxima AS MATERIALIZED (
    SELECT speed FROM block_maxima(:station, 'series=' || :series || ', min_coverage=' || :min_coverage)
),
fits (model) AS MATERIALIZED (
    SELECT gumbel_fit(speed, 'method=' || :method) FROM maxima
    UNION ALL SELECT frechet_fit(speed, 'method=' || :method) FROM maxima
    UNION ALL SELECT gev_fit(speed, 'method=' || :method) FROM maxima
)
SELECT model ->> 'family' AS family, model ->> 'n' AS years,
       model ->> 'location' AS location, model ->> 'scale' AS scale, model ->> 'shape' AS shape,
       model ->> 'aic' AS aic,
       model ->> 'ks' AS ks, bootstrap_pvalue(model, 'statistic=ks, replicates=' || :replicates) AS ks_p,
       model ->> 'ad' AS ad, bootstrap_pvalue(model, 'statistic=ad, replicates=' || :replicates) AS ad_p,
       return_level(model, 50) AS v50, return_level(model, 100) AS v100,
       coalesce(model ->> 'error', model ->> '$.warnings[0]') AS remark
FROM fits
WHERE model IS NOT NULL;
