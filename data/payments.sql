-- Makes the table `payments` of docs/tutorial.md, in PostgreSQL: gm psql -f data/payments.sql
-- Every row is made up. The draws are hashes, so every server makes the same rows.

\set ON_ERROR_STOP on

-- A number from 0 up to 1 that depends only on its arguments.
CREATE FUNCTION pg_temp.draw(purpose text, n integer) RETURNS float8 LANGUAGE sql
RETURN ('x' || left(md5(purpose || n), 7))::bit(28)::integer / 2.0 ^ 28;

CREATE TABLE payments (
    payment_id integer PRIMARY KEY,
    paid_at timestamp NOT NULL,
    payer_id integer NOT NULL,
    payee_id integer NOT NULL,
    amount numeric(10, 2) NOT NULL
);

INSERT INTO payments
WITH ordinary AS (
    -- Accounts 1 to 2,000 open one after another. Each pays some older accounts: mostly those
    -- that opened just before it, and otherwise the oldest, which so become popular.
    SELECT n, payer,
        CASE WHEN pg_temp.draw('near', n) < 0.6
            THEN greatest(1, payer - 1 - floor(12 * pg_temp.draw('payee', n)))
            ELSE 1 + floor((payer - 1) * pg_temp.draw('payee', n) ^ 3)
        END AS payee,
        5 + 95 * pg_temp.draw('amount', n) ^ 2 AS amount
    FROM generate_series(1, 8000) n,
        LATERAL (SELECT 2 + floor(1999 * pg_temp.draw('payer', n)) AS payer) drawn
), members AS (
    SELECT 1 + floor(2000 * pg_temp.draw('member', n)) AS account FROM generate_series(1, 12) n
), planted AS (
    -- Twelve accounts all pay one another, in ordinary amounts.
    SELECT 8000 + row_number() OVER (ORDER BY a.account, b.account)::integer AS n,
        a.account AS payer, b.account AS payee
    FROM members a JOIN members b ON a.account <> b.account
), everything AS (
    SELECT * FROM ordinary
    UNION ALL
    SELECT *, 5 + 95 * pg_temp.draw('amount', n) ^ 2 FROM planted
), timed AS (
    -- A payment falls between the opening of the newer account and the end of the year.
    SELECT *, opened + (1 - opened) * pg_temp.draw('time', n) ^ 2 AS share_of_year
    FROM everything, LATERAL (SELECT greatest(payer, payee) / 2001 AS opened) newer
)
SELECT row_number() OVER (ORDER BY share_of_year, n),
    timestamp '2025-01-01' + floor(share_of_year * 365 * 24 * 60) * interval '1 minute',
    payer, payee, amount
FROM timed;
