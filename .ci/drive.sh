# Starts the real window on a scratch data folder, and drives it. Source it under .ci/xvfb.
scratch=$(mktemp -d)
export XDG_DATA_HOME=$scratch WINIT_X11_SCALE_FACTOR=1
population=$scratch/cultivar/populations/garden.jsonl
trap 'kill ${pid:-} 2>/dev/null || true; rm -rf "$scratch"' EXIT

fail() { echo "window: $*" >&2; exit 1; }

# wait_for WHAT COMMAND...
wait_for() {
  local deadline=$((SECONDS + 120))
  until "${@:2}" >/dev/null 2>&1; do
    [ $SECONDS -lt $deadline ] || fail "gave up waiting for $1"
    sleep 0.05
  done
}

ticks() { awk '{ print $14 + $15 }' "/proc/$pid/stat"; }
is_idle() { local before; before=$(ticks); sleep 1; [ "$(ticks)" = "$before" ]; }
has_generations() { [ "$(grep -c '^{"event":"generation"' "$1")" -ge "$2" ]; }

is_running() { kill -0 "$pid" 2>/dev/null; }
is_shown_or_ended() { xdotool search --onlyvisible --name Cultivar || ! is_running; }

# launch COMMAND...
launch() {
  "$@" &
  pid=$!
  wait_for 'the window' is_shown_or_ended
  is_running || fail "it ended with no window: $*"
  window=$(xdotool search --onlyvisible --name Cultivar)
  # A tile under the pointer would be the one that shortcuts mean.
  xdotool windowfocus "$window" mousemove 0 0
  wait_for 'the first screen to settle' is_idle
}

click() { xdotool mousemove --window "$window" "$1" "$2" sleep 0.2 click 1 sleep 0.5; }
stop() { kill -9 "$pid"; wait "$pid" 2>/dev/null || true; }
