# Each target does its own set-up. It needs Rust, a C compiler and Python.

.PHONY: check test lint

# Runs the catalogue of claims.
check:
	cargo run --release --locked -- check

# Runs every test. Those on public data run when ADVSEARCH_DATA names its folder.
test:
	cargo test --locked -- $(if $(ADVSEARCH_DATA),--include-ignored)

lint:
	cargo fmt --all --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --no-default-features -p advsearch -- -D warnings
