# `make` builds the C libraries. The README lists the other targets.

CARGO ?= cargo
PYTHON ?= python3
TARGET := $(or $(CARGO_TARGET_DIR),target)
OUT := $(TARGET)/release
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libycurve.so.0
WARNINGS := -Wall -Wextra -pedantic -Werror
EXAMPLES := $(patsubst examples-c/%.c,$(OUT)/examples-c/%,$(wildcard examples-c/*.c))

.PHONY: all demo examples test lint header bench clean FORCE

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

header:
	$(CARGO) build --features header --message-format=json \
	    | sed -n '/"reason":"build-script-executed"/s/.*"out_dir":"\([^"]*\/ycurve-[0-9a-f]*\/out\)".*/\1/p' \
	    | xargs -I{} cp {}/ycurve.h include/ycurve.h

clean:
	$(CARGO) clean
