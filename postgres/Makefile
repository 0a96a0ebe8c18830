# make [PG_CONFIG=/path/to/pg_config], and then the same with `install`

EXTENSION = tantivy_han
MODULE_big = tantivy_han
OBJS = $(patsubst %.c,%.o,$(wildcard src/*.c))
DATA = $(wildcard sql/tantivy_han--*.sql)
EXTRA_CLEAN = built-for

CARGO ?= cargo
CARGO_TARGET_DIR ?= ../target
RUST_LIBRARY = $(CARGO_TARGET_DIR)/release/libtantivy_han_postgres.a
# Named here and not left to cargo, which `sudo make install` may not have.
RUST_SOURCES := Cargo.toml Cargo.lock $(wildcard src/*.rs) ../Cargo.toml ../build.rs \
	$(shell find ../src/ ../dict/ -regex '.*/\(\.[a-z].*\|cache\|__pycache__\)' -prune -o -type f -print)

# The server loads libraries into one namespace, and pg_search has a tantivy of its own.
SHLIB_LINK = $(RUST_LIBRARY) -Wl,--exclude-libs,ALL -Wl,--gc-sections -Wl,--strip-debug
SHLIB_LINK += -lpthread -ldl -lm

PG_CONFIG ?= pg_config
# The JIT has nothing to gain from inlining a call into Rust, and its bitcode needs clang.
override with_llvm = no
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(shlib): $(RUST_LIBRARY)

$(RUST_LIBRARY): $(RUST_SOURCES)
	$(CARGO) build --release --locked --target-dir $(CARGO_TARGET_DIR)
	touch $@

$(OBJS): $(wildcard src/*.h) built-for

# It changes when the server does, and so the C files are compiled again with that one's headers.
SERVER = $(VERSION) $(includedir_server) $(abspath $(RUST_LIBRARY))
built-for: FORCE
	@echo '$(SERVER)' | cmp -s - $@ || echo '$(SERVER)' > $@

.PHONY: FORCE
