-- For this transaction alone. With fewer digits, different floats would come out equal.
SET LOCAL extra_float_digits = 3;
SET LOCAL bytea_output = hex
