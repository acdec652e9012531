// Keeping the screen awake, and filling it.

const SMALLEST_TEXT = 13;
let lock;

// Whether the screen is being held awake. Browsers offer that only over HTTPS or on localhost.
export async function stayAwake() {
  try {
    if (!lock || lock.released) lock = await navigator.wakeLock.request("screen");
    return true;
  } catch {
    return false;
  }
}

// Nobody scrolls a wall. Use the largest type at which everything shows.
export function fit(view, screen) {
  screen.style.removeProperty("font-size");
  if (getComputedStyle(view).overflowY === "visible") return;
  const usual = parseFloat(getComputedStyle(screen).fontSize);
  const fits = (size) => {
    screen.style.fontSize = `${size}px`;
    return view.scrollHeight <= view.clientHeight && view.scrollWidth <= view.clientWidth;
  };
  const scrolled = view.scrollTop;
  let [small, large] = [Math.max(SMALLEST_TEXT, usual * 0.5), usual * 1.3];
  if (fits(small) && !fits(large)) {
    while (large - small > 0.5) {
      const middle = (small + large) / 2;
      if (fits(middle)) small = middle;
      else large = middle;
    }
    fits(small);
  }
  view.scrollTop = scrolled;
}
