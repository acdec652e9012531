// Tones are made here, so that they need no download when a call comes in.

// Each note is a pitch in hertz and a length in seconds. A pitch of 0 is a rest.
const TONES = {
  call: [[660, 0.7], [990, 1.1], [0, 0.2], [660, 0.7], [990, 1.1]],
  prompt: [[1180, 0.2], [0, 0.12], [1180, 0.2], [0, 0.12], [1180, 0.2]],
  lost: [[520, 0.3], [390, 0.3], [260, 0.6]],
  test: [[660, 0.15], [990, 0.25]],
};

const audio = new AudioContext();
let busyUntil = 0;

export const soundIsOn = () => audio.state === "running";
export const onSoundChange = (listener) => audio.addEventListener("statechange", listener);

// Browsers allow this only during a tap.
export const allowSound = () => audio.resume();

export function play(name) {
  // One tone can follow another, but a burst of calls doesn't queue minutes of them.
  if (!soundIsOn() || busyUntil > audio.currentTime + 2) return;
  let at = Math.max(audio.currentTime, busyUntil);
  for (const [frequency, length] of TONES[name]) {
    if (frequency) note(frequency, at, length);
    at += length;
  }
  busyUntil = at;
}

function note(frequency, at, length) {
  const oscillator = new OscillatorNode(audio, { type: "triangle", frequency });
  const volume = new GainNode(audio, { gain: 0 });
  volume.gain.setTargetAtTime(0.9, at, 0.01);
  volume.gain.setTargetAtTime(0, at + length - 0.05, 0.01);
  oscillator.connect(volume).connect(audio.destination);
  oscillator.start(at);
  oscillator.stop(at + length);
}
