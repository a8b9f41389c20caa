# `make` builds the C libraries. docs/development.md lists the other targets.

CARGO ?= cargo
PYTHON ?= python3
TARGET := $(or $(CARGO_TARGET_DIR),target)
OUT := $(TARGET)/release
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
FUZZERS ?= options market file c_curves c_fits c_markets
FUZZ_SECONDS ?= 60
WINDOWS := x86_64-pc-windows-gnu
MINGW := x86_64-w64-mingw32-gcc
VENV := $(TARGET)/venv
SONAME := libycurve.so.0
WARNINGS := -Wall -Wextra -pedantic -Werror
EXAMPLES := $(patsubst examples-c/%.c,$(OUT)/examples-c/%,$(wildcard examples-c/*.c))

.PHONY: all demo examples test install dll xll workbook test-xll test-install test-memory test-cross test-history test-python wheel python fuzz lint venv quantlib bench figures reference header abi clean FORCE

all: $(OUT)/libycurve.a $(OUT)/libycurve.so

# Cargo knows best whether anything has changed.
$(OUT)/libycurve_capi.a: FORCE
	$(CARGO) build --release --locked -p ycurve-capi

$(OUT)/libycurve.a: $(OUT)/libycurve_capi.a scripts/seal.sh
	CC="$(CC)" scripts/seal.sh $< $@

$(OUT)/libycurve.so: $(OUT)/libycurve.a
	$(CC) -shared -Wl,-soname,$(SONAME) -Wl,-Bsymbolic -Wl,--no-undefined $(LDFLAGS) $(OUT)/libycurve.o -o $@
	ln -sf libycurve.so $(OUT)/$(SONAME)

$(OUT)/examples-c/%: examples-c/%.c $(wildcard examples-c/*.h) include/ycurve.h $(OUT)/libycurve.a
	@mkdir -p $(@D)
	$(CC) -std=c99 -O2 $(WARNINGS) -Iinclude $< $(OUT)/libycurve.a -o $@

demo: $(OUT)/examples-c/demo
	$<

examples: $(EXAMPLES)

# Needs only Rust, make, gcc and g++.
test: all
	CARGO_INCREMENTAL=0 $(CARGO) test --locked --workspace --exclude ycurve-capi --features ycurve/internals,ycurve-cells/file

install: all
	CC="$(CC)" PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)" DESTDIR="$(DESTDIR)" VERSION=$(VERSION) SONAME=$(SONAME) packaging/install.sh $(OUT)

# The C interface for 64-bit Windows, with an import library for it.
dll:
	@scripts/need.sh gcc-mingw-w64-x86-64
	CARGO_TARGET_DIR=$(TARGET)/cross scripts/cross-cargo.sh $(WINDOWS) core rustc -p ycurve-capi --release --crate-type staticlib
	@mkdir -p $(OUT)
	{ echo EXPORTS; sed -n 's/^[a-z].*[ *]\(yc_[a-z0-9_]*\)(.*/\1/p' include/ycurve.h; } > $(OUT)/ycurve.def
	$(MINGW) -shared -s -static-libgcc -Wl,--gc-sections,--out-implib,$(OUT)/ycurve.lib $(OUT)/ycurve.def \
	    $(TARGET)/cross/$(WINDOWS)/release/libycurve_capi.a -o $(OUT)/ycurve.dll

xll:
	@scripts/need.sh gcc-mingw-w64-x86-64
	CARGO_TARGET_DIR=$(TARGET)/cross scripts/cross-cargo.sh $(WINDOWS) std rustc -p ycurve-excel --profile xll --crate-type cdylib
	@mkdir -p $(OUT)
	cp $(TARGET)/cross/$(WINDOWS)/xll/ycurve_excel.dll $(OUT)/ycurve.xll

workbook: venv
	@mkdir -p $(OUT)
	$(VENV)/bin/python frontends/excel/workbook.py $(OUT)/ycurve-example.xlsx

# The add-in may import only what Windows itself has.
test-xll: xll dll workbook
	@scripts/need.sh wine wine64
	x86_64-w64-mingw32-objdump -p $(OUT)/ycurve.xll | sed -n 's/.*DLL Name: //p' > $(OUT)/xll-imports
	! grep -viE '^(kernel32|msvcrt|ntdll|userenv|ws2_32|bcryptprimitives|api-ms-win-core-.*)\.dll$$' $(OUT)/xll-imports
	$(MINGW) -std=c11 -O1 $(WARNINGS) -Iinclude frontends/excel/host/*.c $(OUT)/ycurve.lib -o $(OUT)/xll-host.exe
	scripts/wine.sh $(TARGET) $(OUT)/xll-host.exe $(OUT)/ycurve.xll

# Uses the library as each kind of adopter would, from a folder outside the checkout.
test-install: all quantlib
	@scripts/need.sh cmake ninja-build clang pkg-config
	tests/install/run.sh $(abspath $(TARGET))

wheel: venv
	rm -rf $(TARGET)/wheels
	CARGO_TARGET_DIR=$(abspath $(TARGET))/python MATURIN_PEP517_ARGS="--compatibility pypi" $(VENV)/bin/pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir $(TARGET)/wheels .

# Puts the package where the scripts of this repository find it.
python: wheel
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps $(TARGET)/wheels/*.whl

test-python: all wheel
	PYTHON=$(PYTHON) frontends/python/tests/run.sh $(abspath $(TARGET))

# Valgrind sees inside the Rust code, which a sanitizer given to the C compiler would not.
test-memory: $(patsubst ffi-tests/c/%.c,$(OUT)/ffi-tests/%,$(wildcard ffi-tests/c/*.c))
	@scripts/need.sh valgrind
	for test in $^; do valgrind -q --error-exitcode=1 --leak-check=full $$test || exit 1; done
	for test in portfolio threads; do valgrind -q --error-exitcode=1 --tool=helgrind $(OUT)/ffi-tests/$$test || exit 1; done

$(OUT)/ffi-tests/%: ffi-tests/c/%.c ffi-tests/c/check.h include/ycurve.h $(OUT)/libycurve.a
	@mkdir -p $(@D)
	$(CC) -std=c99 -g $(WARNINGS) -fsanitize=undefined -fno-sanitize-recover -Iinclude $< $(OUT)/libycurve.a -lm -pthread -o $@

test-history: all
	@test -n "$(PAR_YIELDS)" || { echo "usage: make test-history PAR_YIELDS=file.csv" >&2; exit 2; }
	$(PYTHON) scripts/history.py $(OUT)/libycurve.so "$(PAR_YIELDS)"

fuzz:
	@$(CARGO) fuzz --version >/dev/null 2>&1 || $(CARGO) install --locked cargo-fuzz
	for target in $(FUZZERS); do \
	    RUSTC_BOOTSTRAP=1 $(CARGO) fuzz run --fuzz-dir tests/fuzz --debug-assertions $$target -- -max_total_time=$(FUZZ_SECONDS) -len_control=0 -max_len=512 -timeout=20 || exit 1; \
	done

test-cross: all dll
	tests/cross/run.sh $(TARGET)

lint: venv $(TARGET)/ycurve.h
	@cmp $(TARGET)/ycurve.h include/ycurve.h || { echo "include/ycurve.h is stale: run make header" >&2; exit 1; }
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets --all-features -- -D warnings
	for crate in tests/fuzz benches/crates frontends/python; do \
	    $(CARGO) fmt --manifest-path $$crate/Cargo.toml --check && \
	    $(CARGO) clippy --locked --manifest-path $$crate/Cargo.toml --target-dir $(TARGET) -- -D warnings || exit 1; \
	done
	rustfmt --check --edition 2024 ffi-tests/link/other.rs tests/install/unoptimised.rs tests/install/rust/src/lib.rs
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check --exclude '*.md' .
	$(VENV)/bin/mypy --strict --ignore-missing-imports --cache-dir $(TARGET)/mypy frontends/python/ycurve $$(git ls-files '*.py' ':!frontends/python')

venv:
	@PYTHON=$(PYTHON) scripts/venv.sh $(VENV)

quantlib:
	@scripts/need.sh libquantlib0-dev libboost-dev

$(OUT)/benches/%.o: benches/%.cpp $(wildcard benches/*.hpp) include/ycurve.h | quantlib
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O2 $(WARNINGS) -Wno-psabi -Iinclude -c $< -o $@

$(OUT)/benches/bench: $(patsubst %.cpp,$(OUT)/%.o,$(wildcard benches/*.cpp)) $(OUT)/libycurve.so
	$(CXX) $^ -Wl,-rpath,'$$ORIGIN/..' -lQuantLib -lmvec -ldl -o $@

bench: $(OUT)/benches/bench venv
	$< $(VENV)/bin/python $(ONLY)
ifeq ($(filter-out crates,$(ONLY)),)
	$(CARGO) run --quiet --release --locked --manifest-path benches/crates/Cargo.toml --target-dir $(TARGET)/crates
endif
ifeq ($(filter-out sheet,$(ONLY)),)
	$(CARGO) run --quiet --release --locked -p ycurve-excel --example sheet
endif
ifeq ($(filter-out python,$(ONLY)),)
	$(MAKE) --silent python
	$(VENV)/bin/python benches/package.py
endif

figures: python
	$(VENV)/bin/python -m scripts.figures

reference: venv
	$(VENV)/bin/python -m scripts.reference

header: $(TARGET)/ycurve.h
	cp $< include/ycurve.h

$(TARGET)/ycurve.h: FORCE
	@rm -f $@
	$(CARGO) check --locked -p ycurve --features header --message-format=json \
	    | sed -n '/"reason":"build-script-executed"/s/.*"out_dir":"\([^"]*\/ycurve-[0-9a-f]*\/out\)".*/\1/p' \
	    | xargs -I{} cp {}/ycurve.h $@

abi: all
	$(PYTHON) scripts/abi.py $(OUT)/libycurve.a

clean:
	$(CARGO) clean
