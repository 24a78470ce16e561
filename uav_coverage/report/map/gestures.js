// Drag to pan, pinch or scroll to zoom, and tap, with a mouse or with fingers.
"use strict";

const TAP_SLOP = 8; // pixels that a tap may wander
const TAP_TIME = 600; // ms; a longer press is a resting hand

// In a page that scrolls, the wheel zooms only with Ctrl, which is also how a touchpad pinches.
function followGestures(element, viewport, { onTap, inScrollingPage }) {
  const pointers = new Map();
  let tap = null;

  const pixel = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const grip = () => {
    const [a, b = a] = pointers.values();
    return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: distance(a, b) };
  };

  element.style.touchAction = inScrollingPage ? "pan-y" : "none";
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel(event));
    tap = pointers.size === 1 ? { at: pixel(event), time: event.timeStamp } : null;
  });
  element.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    if (tap && distance(tap.at, pixel(event)) < TAP_SLOP) return;
    tap = null;
    const before = grip();
    pointers.set(event.pointerId, pixel(event));
    const after = grip();
    viewport.move(before.spread ? after.spread / before.spread : 1, before.middle, after.middle);
  });
  for (const ending of ["pointerup", "pointercancel"]) {
    element.addEventListener(ending, (event) => {
      const tapped = ending === "pointerup" && tap && event.timeStamp - tap.time < TAP_TIME;
      if (pointers.delete(event.pointerId) && tapped) onTap?.(tap.at);
      tap = null;
    });
  }
  const zoom = (event) => {
    if (inScrollingPage && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    viewport.move(Math.exp(-pixels / 400), pixel(event));
  };
  element.addEventListener("wheel", zoom, { passive: false });
}

function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
