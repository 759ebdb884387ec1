#!/bin/sh
# Denkit. After this script come the Deno runtime and the payload, which the first start unpacks into the cache.
# Later starts run no other program before the runtime takes over this process.
case $0 in /*) DENKIT_LAUNCHED_AS=$0 ;; *) DENKIT_LAUNCHED_AS=$PWD/$0 ;; esac
if [ -n "$DENKIT_HOME" ]; then denkit_cache=$DENKIT_HOME/cache; else denkit_cache=@CACHE@; fi
case $denkit_cache in /*) ;; *) denkit_cache=$PWD/$denkit_cache ;; esac
denkit_runtime=$denkit_cache/@RUNTIME_NAME@
denkit_payload=$denkit_cache/@PAYLOAD_NAME@

# Whether no file of the code is missing, empty or changed since unpacking, which writes `id` last.
denkit_is_whole() {
  set -- "$denkit_payload"/code/*.mjs "$denkit_payload"/assets/*.cjs "$denkit_payload"/assets/bin/*
  [ $# -eq @CODE_FILES@ ] && [ -s "$denkit_payload/id" ] || return 1
  read -r denkit_id <"$denkit_payload/id"
  [ "payload-$denkit_id" = @PAYLOAD_NAME@ ] || return 1
  for denkit_file; do
    [ -s "$denkit_file" ] && [ ! "$denkit_file" -nt "$denkit_payload/id" ] || return 1
  done
}

if [ ! -x "$denkit_runtime" ] || [ ! -s "$denkit_runtime" ] || [ "$denkit_runtime" -nt "$denkit_payload/id" ] ||
  ! denkit_is_whole; then (
  exec </dev/null
  PATH=/usr/bin:/bin:$PATH
  unset GZIP TAR_OPTIONS
  fail() {
    printf 'Denkit cannot unpack itself into %s\n  Why: %s\n  Fix: %s\n' "$denkit_cache" "$1" "$2" >&2
    exit 1
  }
  damaged() {
    fail "This file is incomplete or damaged, or the disk is full." "Download it again, or free 150 MB."
  }
  # The bytes at an offset and length, unpacked. gzip checks them.
  part() { tail -c "+$(($1 + 1))" "$DENKIT_LAUNCHED_AS" 2>/dev/null | head -c "$2" | gzip -dc 2>/dev/null; }

  if [ -z "$DENKIT_EMULATOR" ] && [ "$(uname -s)" != @SYSTEM@ ]; then
    fail "This file is for @TARGET@." "Download the one for this computer."
  fi
  mkdir -p "$denkit_cache" 2>/dev/null && staging=$(mktemp -d "$denkit_cache/unpacking.XXXXXX" 2>/dev/null) ||
    fail "The folder cannot be written." "Set DENKIT_HOME to a folder of your own."
  trap 'rm -rf "$staging"' EXIT
  trap 'exit 1' HUP INT TERM

  has_runtime() { [ -x "$denkit_runtime" ] && [ $(($(wc -c <"$denkit_runtime"))) -eq @RUNTIME_BYTES@ ]; }

  # Each part is flushed and then renamed into place, so a power cut or a second start never meets half of one.
  if ! has_runtime; then
    part @RUNTIME_PART@ >"$staging/deno" || damaged
    chmod 755 "$staging/deno"
    ${DENKIT_EMULATOR:+"$DENKIT_EMULATOR"} "$staging/deno" --version >/dev/null 2>&1 || fail \
      "Its runtime does not start here. It is for @TARGET@, and needs a folder where programs may run." \
      "Download the file for this computer, or set DENKIT_HOME to another folder."
    sync "$staging/deno"
    has_runtime || mv -f "$staging/deno" "$denkit_runtime"
  fi
  if ! denkit_is_whole; then
    part @PAYLOAD_PART@ >"$staging/payload.tar" && (cd "$staging" && tar -xmof payload.tar) || damaged
    # A file that was packed on Windows has lost this.
    chmod 755 "$staging/@PAYLOAD_NAME@"/assets/bin/*
    touch "$staging/@PAYLOAD_NAME@/id"
    find "$staging/@PAYLOAD_NAME@" -type f -exec sync {} +
    # What is left of a damaged copy is in the way, and V8's compiled code may have met the same fate.
    if [ -d "$denkit_payload" ] && ! denkit_is_whole; then
      mv "$denkit_cache/deno" "$staging/compiled" 2>/dev/null
      mv "$denkit_payload" "$staging/leftovers" 2>/dev/null
    fi
    # This fails, and does no harm, when another start was first.
    mv "$staging/@PAYLOAD_NAME@" "$denkit_cache/" 2>/dev/null
    denkit_is_whole || damaged
  fi
  if [ "$denkit_runtime" -nt "$denkit_payload/id" ]; then touch -r "$denkit_runtime" "$denkit_payload/id"; fi
) || exit 1; fi

export DENKIT_LAUNCHED_AS DENO_DIR="$denkit_cache/deno" DENO_NO_UPDATE_CHECK=1
exec ${DENKIT_EMULATOR:+"$DENKIT_EMULATOR"} "$denkit_runtime" run @DENO_FLAGS@ \
  "$denkit_payload/code/main.mjs" "$@"
exit 1
