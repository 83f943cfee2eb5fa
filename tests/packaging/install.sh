#!/bin/sh
# make install, make uninstall and make dist, on the build that is there.
. tests/common/lib.sh

project_make() {
    MAKEFLAGS='' "${MAKE:-make}" -s -C "$ROOT" BUILD="${BUILD:-build}" "$@"
}

installs_under_destdir_and_uninstalls() {
    project_make install DESTDIR="$PWD/a stage" PREFIX=/opt/codes
    prefix="$PWD/a stage/opt/codes"
    for file in include/polarcons.h lib/libpolarcons.a share/man/man1/polarcons.1 \
        share/bash-completion/completions/polarcons; do
        [ -s "$prefix/$file" ] || fail "no $file"
    done
    same "$("$prefix/bin/polarcons" construct -q -N 8 --method pw)" 00010111
    contains "$prefix/lib/pkgconfig/polarcons.pc" prefix=/opt/codes
    lacks "$prefix/lib/pkgconfig/polarcons.pc" stage
    "$prefix/bin/polarcons" --version >version
    contains version "$(sed -n 's/^Version: //p' "$prefix/lib/pkgconfig/polarcons.pc")"

    : >"$prefix/lib/libother.a"
    project_make uninstall DESTDIR="$PWD/a stage" PREFIX=/opt/codes
    same "$(find 'a stage' ! -type d)" 'a stage/opt/codes/lib/libother.a'
}

a_program_runs_on_the_shared_library() {
    project_make install PREFIX="$PWD"
    rm lib/libpolarcons.a
    # shellcheck disable=SC2086 # the variables hold several words
    ${CC:-cc} ${CFLAGS-} -Iinclude "$ROOT/examples/round_trip.c" ${LDFLAGS-} -Llib -lpolarcons \
        -Wl,-rpath,"$PWD/lib" -o example
    # A program asks for the soname, so it outlives the link that only the linker uses.
    rm -f lib/libpolarcons.so lib/libpolarcons.dylib
    exits 0 ./example
    contains out 'decoded  10110'
}

# Stand-ins for the headers of macOS and the BSDs, which hide the constant under a strict standard.
the_cores_are_counted_on_systems_without_affinity() {
    sed -n 's/^#include <\(.*\)>/\1/p' "$ROOT"/include/*.h "$ROOT"/src/support/*.[ch] |
        while read -r header; do : >"$header"; done
    printf '#ifndef _XOPEN_SOURCE\n#define _SC_NPROCESSORS_ONLN 58\n#endif\n' >unistd.h
    ${CC:-cc} -E -nostdinc -D_XOPEN_SOURCE=700 -I. -I"$ROOT/include" -I"$ROOT/src" \
        "$ROOT/src/support/cores.c" | tr -d ' \n' >source
    contains source 'sysconf(58)'
}

# Names that start with an underscore belong to the toolchain.
exported_by() {
    nm -P -g "$@" | awk 'NF > 2 && $2 !~ /^[Uwv]$/ { print $1 }' | sed 's/^_\(polarcons\)/\1/' |
        grep -v '^_' | sort
}

libraries_export_the_header_and_nothing_else() {
    project_make install PREFIX="$PWD"
    sed -n 's/^[a-z][^(]*[ *]\(polarcons_[a-z0-9_]*\)(.*/\1/p' include/polarcons.h | sort >declared
    contains declared polarcons_code_construct
    if [ -e lib/libpolarcons.so ]; then
        exported_by -D lib/libpolarcons.so | diff declared -
    else
        exported_by lib/libpolarcons.dylib | diff declared -
    fi
    # Without objcopy the archive cannot hide its internal names.
    if command -v objcopy; then
        exported_by lib/libpolarcons.a | diff declared -
    else
        exported_by lib/libpolarcons.a | grep '^polarcons_' | diff declared -
    fi
}

a_release_packs_itself_again_without_git() {
    project_make dist BUILD="$PWD/first"
    tar -xzf first/polarcons-*.tar.gz
    ROOT=$(echo "$PWD"/polarcons-*)
    [ ! -e "$ROOT/.git" ] || fail "the release holds .git"
    project_make dist BUILD="$PWD/second"
    tar -tzf first/polarcons-*.tar.gz | sort >first.list
    tar -tzf second/polarcons-*.tar.gz | sort | diff first.list -
    contains first.list /include/polarcons.h
    contains first.list /LICENSE
}

run_test installs_under_destdir_and_uninstalls
run_test a_program_runs_on_the_shared_library
run_test the_cores_are_counted_on_systems_without_affinity
run_test libraries_export_the_header_and_nothing_else
run_test a_release_packs_itself_again_without_git
tests_end
