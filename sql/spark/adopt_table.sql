ALTER TABLE {{ table }} SET TBLPROPERTIES ({{ mark }})
