#!/bin/sh
# Denkit. After this script come the Deno runtime and the payload, which the first start unpacks into the cache.
# Later starts run no other program before the runtime takes over this process.
case $0 in /*) DENKIT_LAUNCHED_AS=$0 ;; *) DENKIT_LAUNCHED_AS=$PWD/$0 ;; esac
if [ -n "$DENKIT_HOME" ]; then denkit_cache=$DENKIT_HOME/cache; else denkit_cache=@CACHE@; fi
case $denkit_cache in /*) ;; *) denkit_cache=$PWD/$denkit_cache ;; esac
denkit_runtime=$denkit_cache/@RUNTIME_NAME@
denkit_payload=$denkit_cache/@PAYLOAD_NAME@

if [ ! -x "$denkit_runtime" ] || [ ! -f "$denkit_payload/code/main.mjs" ]; then (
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

  # Each part is flushed and then renamed into place, so a power cut or a second start never meets half of one.
  if [ ! -x "$denkit_runtime" ]; then
    part @RUNTIME_PART@ >"$staging/deno" || damaged
    chmod 755 "$staging/deno"
    ${DENKIT_EMULATOR:+"$DENKIT_EMULATOR"} "$staging/deno" --version >/dev/null 2>&1 || fail \
      "Its runtime does not start here. It is for @TARGET@, and needs a folder where programs may run." \
      "Download the file for this computer, or set DENKIT_HOME to another folder."
    sync "$staging/deno"
    [ -x "$denkit_runtime" ] || mv -f "$staging/deno" "$denkit_runtime"
  fi
  if [ ! -f "$denkit_payload/code/main.mjs" ]; then
    part @PAYLOAD_PART@ >"$staging/payload.tar" && (cd "$staging" && tar -xmof payload.tar) || damaged
    find "$staging/@PAYLOAD_NAME@" -type f -exec sync {} +
    # What a cache cleaner left of an earlier copy is in the way.
    if [ -d "$denkit_payload" ] && [ ! -f "$denkit_payload/code/main.mjs" ]; then
      mv "$denkit_payload" "$staging/leftovers" 2>/dev/null
    fi
    # This fails, and does no harm, when another start was first.
    mv "$staging/@PAYLOAD_NAME@" "$denkit_cache/" 2>/dev/null
    [ -f "$denkit_payload/code/main.mjs" ] || damaged
  fi
) || exit 1; fi

export DENKIT_LAUNCHED_AS DENO_DIR="$denkit_cache/deno" DENO_NO_UPDATE_CHECK=1
exec ${DENKIT_EMULATOR:+"$DENKIT_EMULATOR"} "$denkit_runtime" run @DENO_FLAGS@ \
  "$denkit_payload/code/main.mjs" "$@"
exit 1
