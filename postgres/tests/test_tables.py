"""sql/index.sql on the tables that applications have."""

import pytest
from psycopg.errors import (
    ArraySubscriptError,
    GeneratedAlways,
    InsufficientPrivilege,
    InternalError,
    InvalidParameterValue,
    ProgramLimitExceeded,
)

from sharded.cluster import SQL
from sharded.server import CommandError

MOST = 2**31 - 1
USERS = (
    "CREATE TABLE users (id bigint PRIMARY KEY, body text, title varchar(20));"
    "INSERT INTO users VALUES (1, '高雄港', '臺北');"
)


def index(database, table="users", **others):
    database.run_file(SQL / "index.sql", **{"table": table, "key": "id", "text": "body"} | others)


def found(database, query="高雄", prefix="users"):
    return database.column(f"SELECT id FROM {prefix}_search(%s)", query)


def role(database, name):
    name = f"{database.name}_{name}"
    database.run(f"CREATE ROLE {name}; GRANT CREATE ON SCHEMA public TO {name}")
    return name


@pytest.mark.parametrize(
    "function",
    [
        "users_delete(bigint[])",
        "users_put(bigint[], text[])",
        "users_search(text, integer, boolean)",
        "users_repair()",
    ],
)
def test_a_function_of_the_applications_is_kept(database, function):
    database.run(f"{USERS} CREATE FUNCTION {function} RETURNS bigint RETURN 7")
    with pytest.raises(CommandError, match=r"(?s)users_\w+\(.*\) exists, and is not ours.*prefix"):
        index(database)
    assert database.value("to_regclass('users_han')") is None

    index(database, prefix="people")
    assert found(database, prefix="people") == [1]
    assert "RETURN 7" in database.value("pg_get_functiondef(%s::regprocedure)", function)


@pytest.mark.parametrize("relation", ["INDEX users_han ON users (body)", "TABLE users_intact ()"])
def test_a_relation_of_the_applications_is_kept(database, relation):
    database.run(f"{USERS} CREATE {relation}")
    with pytest.raises(CommandError, match="exists, and is not our"):
        index(database)


def test_another_column_needs_the_old_index_dropped(database):
    database.run(USERS)
    index(database)
    for other in ({"text": "title"}, {"key": "title"}):
        with pytest.raises(CommandError, match=r"(?s)is not our index on .*title.*Drop it"):
            index(database, **other)
    assert database.column("SELECT snippet FROM users_search('高雄')") == ["<b>高雄</b>港"]

    database.run("DROP INDEX users_han")
    for _ in range(2):
        index(database, text="title")
    assert database.column("SELECT snippet FROM users_search('台北')") == ["<b>臺北</b>"]
    assert found(database) == []


@pytest.mark.parametrize(
    "arrays", ["'{1, 2}', '{a}'", "'{1}', '{a, b}'", "'{1}', NULL", "'{1}', '{}'"]
)
def test_put_refuses_arrays_of_unequal_length(cluster, shard, arrays):
    for connection in (shard, cluster.connection):
        with pytest.raises(ArraySubscriptError, match="same length"):
            connection.execute(f"SELECT passages_put({arrays})")


def test_an_identity_key(database):
    database.run("CREATE TABLE users (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, body text)")
    index(database)
    database.run("INSERT INTO users (body) VALUES ('臺北')")
    assert database.value("users_put('{1, 5}', '{高雄, 高雄}')") == 2
    assert found(database) == [1, 5]


def test_a_generated_text(database):
    database.run(
        "CREATE TABLE users (id int PRIMARY KEY, a text, b text, "
        "body text GENERATED ALWAYS AS (a || '。' || b) STORED)"
    )
    index(database)
    database.run("INSERT INTO users VALUES (1, '臺北', '高雄')")
    assert found(database) == [1]
    with pytest.raises(GeneratedAlways, match="generated column"):
        database.run("SELECT users_put('{1}', '{a}')")
    assert database.value("users_delete('{1}')") == 1


@pytest.mark.parametrize("table", ["app.users", '"My App"."a.b"', 'app."{key} 100%s\'"'])
def test_a_table_in_another_schema(database, table):
    database.run(f'CREATE SCHEMA app; CREATE SCHEMA "My App"; {USERS.replace("users", table)}')
    for _ in range(2):
        index(database, table)
    search = f'{table[:-1]}_search"' if table.endswith('"') else f"{table}_search"
    assert database.column(f"SELECT id FROM {search}('高雄')") == [1]


def test_columns_named_as_our_parameters(database):
    database.run("CREATE TABLE users (ids int PRIMARY KEY, query text, score int, sought int)")
    index(database, key="ids", text="query")
    database.run("SELECT users_put('{1, 2}', '{高雄, 高雄}'), users_delete('{2}')")
    assert found(database) == [1]


def test_a_long_name(database):
    table = "表" * 20
    database.run(USERS.replace("users", table) + USERS.replace("users", table + "表"))
    for _ in range(2):
        index(database, table)
    assert found(database, prefix=table) == [1]
    with pytest.raises(CommandError, match="too long"):
        index(database, table + "表")


def test_a_partitioned_table(database):
    database.run(
        "CREATE TABLE users (id int PRIMARY KEY, body text) PARTITION BY RANGE (id);"
        "CREATE TABLE low PARTITION OF users FOR VALUES FROM (0) TO (2);"
        "CREATE TABLE high PARTITION OF users DEFAULT;"
        "INSERT INTO users VALUES (1, '高雄'), (2, '高雄')"
    )
    index(database)
    database.run("TRUNCATE users_intact")
    assert database.value("users_repair()")
    assert found(database) == [1, 2]


def test_an_extension_outside_the_search_path(database):
    database.run(f'CREATE SCHEMA "Far"; CREATE EXTENSION tantivy_han SCHEMA "Far"; {USERS}')
    for _ in range(2):
        index(database)
    database.run("SET search_path = ''")
    assert found(database, prefix="public.users") == [1]


def test_each_owner_indexes_a_table_of_their_own(database):
    database.run("CREATE EXTENSION pg_search; CREATE EXTENSION tantivy_han")
    owners = {table: role(database, table) for table in ("first", "second")}
    for table, owner in owners.items():
        database.run(f"SET ROLE {owner}; {USERS.replace('users', table)}")
        for _ in range(2):
            index(database, table, before=f"SET ROLE {owner};")
        assert found(database, prefix=table) == [1]
        assert database.column(f"SELECT id FROM {table} WHERE id @@@ han_query('高雄')") == [1]
    with pytest.raises(InsufficientPrivilege):
        found(database, prefix="first")


def test_an_owner_takes_over_from_a_superuser(database):
    owner = role(database, "owner")
    database.run(f"SET ROLE {owner}; {USERS}")
    index(database)
    index(database, before=f"SET ROLE {owner};")
    assert database.value("users_repair()") is False


def test_a_reader_may_ask_for_any_number_of_hits(database):
    reader = role(database, "reader")
    database.run(f"{USERS} GRANT SELECT ON users TO {reader}")
    index(database)
    database.run(f"SET ROLE {reader}; SET default_transaction_read_only = on")
    assert database.column("SELECT id FROM users_search('高雄', %s)", MOST) == [1]
    assert database.rows("SELECT * FROM users_search('高雄', %s, skip => %s)", MOST, MOST) == []
    for arguments in ("-1", "skip => -1"):
        with pytest.raises(InvalidParameterValue, match="must not be negative"):
            database.run(f"SELECT * FROM users_search('高雄', {arguments})")


def test_a_long_query_gives_fewer_hits(database):
    database.run(f"{USERS} INSERT INTO users SELECT generate_series(2, 101), '高雄'")
    index(database)
    query = "高雄".ljust(10_000)
    assert database.value("count(*) FROM users_search(%s, 100)", query) == 100
    for arguments in ("101", "1, skip => 100"):
        with pytest.raises(ProgramLimitExceeded, match="only its first 100 hits"):
            database.run(f"SELECT * FROM users_search(%s, {arguments})", query)


@pytest.mark.parametrize("key", ["n", "chr(65 + n % 2 * 32) || n", "md5(n::text)::uuid"])
def test_pages_of_equal_scores_show_every_row_once(database, key):
    rows = f"SELECT {key} AS id, '高雄' AS body FROM generate_series"
    database.run(f"CREATE TABLE users AS {rows}(1, 0) AS n; ALTER TABLE users ADD PRIMARY KEY (id)")
    index(database)
    for first in (51, 1, 76, 26):
        database.run(f"INSERT INTO users {rows}({first}, {first + 24}) AS n ORDER BY md5(n::text)")
    page = "SELECT id FROM users_search('高雄', 10, skip => %s)"
    shown = [id for skip in range(0, 110, 10) for id in database.column(page, skip)]
    assert shown == sorted(database.column("SELECT id FROM users"))


def with_row_security(database):
    reader = role(database, "reader")
    database.run(
        f"{USERS} INSERT INTO users VALUES (2, '高雄站'), (3, '臺北');"
        "CREATE TABLE members AS SELECT * FROM (VALUES (2), (3)) AS allowed (id);"
        f"GRANT SELECT ON users, members TO {reader};"
        "ALTER TABLE users ENABLE ROW LEVEL SECURITY;"
        "CREATE POLICY own ON users USING (id IN (SELECT id FROM members))"
    )
    return f"SET ROLE {reader}"


def test_row_security_with_a_subquery_fails_in_pg_search(database):
    become_reader = with_row_security(database)
    index(database)
    database.run(become_reader)
    with pytest.raises(InternalError):
        found(database)


def test_row_security_with_a_subquery_works_on_the_stock_route(stock):
    become_reader = with_row_security(stock)
    stock.run(
        "CREATE INDEX ON users USING gin (to_tsvector('han', body));"
        f"CREATE INDEX ON users USING gin (body han_ops); {become_reader}"
    )
    for condition in ("to_tsvector('han', body) @@ to_tsquery('han', '高雄')", "body @~ '高雄'"):
        assert stock.column(f"SELECT id FROM users WHERE {condition}") == [2]
