-- Makes a server the coordinator of shards on which index.sql has been run:
--
--     psql -v table=passages -v key_type=bigint \
--          -v shards='host=shard0 dbname=app; host=shard1 dbname=app' -f coordinator.sql
--
-- It makes the same TABLE_search, TABLE_put and TABLE_delete as the shards have. Each caller
-- then needs a user mapping for the server TABLE_shards.
--
-- A row's shard follows from its key and the number of shards, so the list keeps its length and
-- its order for as long as the shards hold rows.

\set ON_ERROR_STOP on
\set server :table _shards
\set shard_of :table _shard_of
\set search :table _search
\set put :table _put
\set delete :table _delete
\set search_each :search _each
\set put_each :put _each
\set delete_each :delete _each

BEGIN;
SET LOCAL client_min_messages = warning;

CREATE EXTENSION IF NOT EXISTS plproxy;

SELECT
    format(
        'CREATE SERVER %I FOREIGN DATA WRAPPER plproxy OPTIONS (modular_mapping %L, %s)',
        :'server', 1, string_agg(format('p%s %L', n - 1, trim(shard)), ', ' ORDER BY n)
    ) AS create_server,
    -- Unlike hashtext, MD5 is the same in every version, and in every client's language.
    format(
        $$SELECT ('x' || left(md5($1::text), 7))::bit(28)::integer %% %s$$, count(*)
    ) AS shard_of_body
FROM unnest(string_to_array(:'shards', ';')) WITH ORDINALITY AS shards (shard, n) \gset

:create_server;

CREATE FUNCTION :"shard_of"(id :key_type) RETURNS integer
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS :'shard_of_body';

SELECT
    format(
        'CLUSTER %L; RUN ON ALL; TARGET %I;', :'server', :'search'
    ) AS search_each_body,
    format(
        'CLUSTER %L; SPLIT ALL; RUN ON %I(ids); TARGET %I;', :'server', :'shard_of', :'put'
    ) AS put_each_body,
    format(
        'CLUSTER %L; SPLIT ALL; RUN ON %I(ids); TARGET %I;', :'server', :'shard_of', :'delete'
    ) AS delete_each_body,
    format(
        'SELECT * FROM %I($1, $2, $3) ORDER BY score DESC, id LIMIT $2', :'search_each'
    ) AS search_body,
    format('SELECT coalesce(sum(n), 0)::bigint FROM %I($1, $2) AS n', :'put_each') AS put_body,
    format('SELECT coalesce(sum(n), 0)::bigint FROM %I($1) AS n', :'delete_each') AS delete_body
\gset

-- PL/Proxy calls the shards at the same time, and fails if any of them does.
CREATE FUNCTION :"search_each"(query text, max_hits integer, exact boolean)
RETURNS TABLE (id :key_type, score real, snippet text)
LANGUAGE plproxy AS :'search_each_body';

CREATE FUNCTION :"put_each"(ids :key_type[], texts text[]) RETURNS SETOF bigint
LANGUAGE plproxy AS :'put_each_body';

CREATE FUNCTION :"delete_each"(ids :key_type[]) RETURNS SETOF bigint
LANGUAGE plproxy AS :'delete_each_body';

CREATE FUNCTION :"search"(query text, max_hits integer DEFAULT 10, exact boolean DEFAULT false)
RETURNS TABLE (id :key_type, score real, snippet text)
LANGUAGE sql STRICT SET search_path FROM CURRENT AS :'search_body';

CREATE FUNCTION :"put"(ids :key_type[], texts text[]) RETURNS bigint
LANGUAGE sql SET search_path FROM CURRENT AS :'put_body';

CREATE FUNCTION :"delete"(ids :key_type[]) RETURNS bigint
LANGUAGE sql SET search_path FROM CURRENT AS :'delete_body';

COMMIT;
