-- Whether all sources sort before all targets, or after them.
SELECT max(source) < min(target) OR max(target) < min(source) FROM {{ lines }} AS lines
