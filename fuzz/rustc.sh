#!/usr/bin/env bash
# Stands before rustc, and keeps cargo-fuzz's coverage and checks out of the libraries. Wasmtime, Rapier and the like
# would take far longer to build with them, and the fuzzer would spend its time on their paths.
case "${CARGO_PKG_NAME:-labtwin}" in labtwin*) exec "$@" ;; esac
kept=()
for argument in "$@"; do
    case "$argument" in
    -Cpasses=sancov* | -Cllvm-args=* | -Cdebug-assertions) ;;
    *) kept+=("$argument") ;;
    esac
done
exec "${kept[@]}"
