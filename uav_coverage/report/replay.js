// Steps the replay's map through its frames. A frame holds each drone's pose, or null while it is
// absent.
"use strict";

const PLAY_SECONDS = 20;
const TRAIL_SHARE = 0.25; // of the flight; on a patrol the ages show where drones have been
const { site, frames, ages, captions } = JSON.parse(document.getElementById("frames").textContent);
const map = new FleetMap(document.getElementById("map"), site, { inScrollingPage: true });
const slider = document.getElementById("time");
const play = document.getElementById("play");
let timer = null;

function show() {
  const now = Number(slider.value);
  const length = ages.length ? 4 : Math.ceil(TRAIL_SHARE * frames.length);
  const past = frames.slice(Math.max(now - length, 0), now);
  const trail = (index) => past.map((frame) => frame[index]).filter(Boolean);
  map.showDrones(frames[now].map((pose, index) => pose && { pose, trail: trail(index) }));
  map.showRaster("ages", ages[now]);
  document.getElementById("caption").textContent = captions[now];
}

function pause() {
  clearInterval(timer);
  timer = null;
  play.textContent = "Play";
}

function advance() {
  slider.stepUp();
  show();
  if (slider.value === slider.max) pause();
}

play.addEventListener("click", () => {
  if (timer) return pause();
  if (slider.value === slider.max) slider.value = 0;
  play.textContent = "Pause";
  timer = setInterval(advance, Math.min((1000 * PLAY_SECONDS) / frames.length, 200));
});
slider.addEventListener("input", () => {
  pause();
  show();
});
show();
