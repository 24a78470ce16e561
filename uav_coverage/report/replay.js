// Steps the replay's map through its frames. A frame holds, for each drone, its place on the map,
// the scale of its footprint and its rotation in degrees, or null while it is absent.
"use strict";

const PLAY_SECONDS = 20;
const { frames, captions } = JSON.parse(document.getElementById("frames").textContent);
const drones = [...document.querySelectorAll("#map .drone")];
const slider = document.getElementById("time");
const button = document.getElementById("play");
let timer = null;

function show() {
  frames[slider.value].forEach((pose, index) => {
    const drone = drones[index];
    drone.style.display = pose ? "" : "none";
    if (!pose) return;
    const [x, y, scale, turn] = pose;
    drone.setAttribute("transform", `translate(${x} ${y})`);
    drone.querySelector(".body").setAttribute("transform", `rotate(${turn})`);
    drone
      .querySelector(".footprint")
      .setAttribute("transform", `rotate(${turn}) scale(${Math.max(scale, 0)})`);
  });
  document.getElementById("caption").textContent = captions[slider.value];
}

function pause() {
  clearInterval(timer);
  timer = null;
  button.textContent = "Play";
}

function advance() {
  slider.stepUp();
  show();
  if (slider.value === slider.max) pause();
}

button.addEventListener("click", () => {
  if (timer) return pause();
  if (slider.value === slider.max) slider.value = 0;
  button.textContent = "Pause";
  timer = setInterval(advance, Math.min((1000 * PLAY_SECONDS) / frames.length, 200));
});
slider.addEventListener("input", () => {
  pause();
  show();
});
show();
