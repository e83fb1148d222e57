{# A database that is only read, and may be any. So sql/foreign/ keeps to what all of them take. #}
