// The server's time. A tablet's own clock may be hours out, so it only measures intervals.

let offset = 0;
let format;

// A message can only arrive late, so the reading that puts the server furthest ahead is the best.
// `afresh` forgets earlier readings, for when either clock may have jumped.
export function setClock(serverTime, afresh = false) {
  const reading = Date.parse(serverTime) - performance.now();
  offset = afresh ? reading : Math.max(offset, reading);
}

export const now = () => performance.now() + offset;

export function setZone(timeZone) {
  format = new Intl.DateTimeFormat("en-US", {
    timeZone,
    hourCycle: "h23",
    weekday: "short",
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
  });
}

export const wallClock = () =>
  Object.fromEntries(format.formatToParts(now()).map((part) => [part.type, part.value]));

export function stopwatch(seconds) {
  const whole = Math.floor(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export function duration(milliseconds) {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  const minutes = Math.floor(seconds / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return minutes ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}
