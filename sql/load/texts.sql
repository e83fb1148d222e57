SELECT DISTINCT {{ role | name }} FROM {{ lines }} WHERE {{ role | name }} IS NOT NULL
