ALTER SCHEMA {{ schema }} SET DBPROPERTIES ({{ mark }})
