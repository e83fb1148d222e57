CREATE TABLE {{ table }} (flag int) TBLPROPERTIES ({{ mark }})
