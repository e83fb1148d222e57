SHOW VIEWS IN {{ schema }}
