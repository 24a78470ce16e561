// One drone on the map: its marker, pad, cell, footprint, trail and goal.
"use strict";

const MOST_LABELS = 24;
const ARRIVED = 10; // pixels from its goal

class DroneMarks {
  constructor({ name, colour, pad, footprint }, layers, fleetSize) {
    const put = (layer, tag, attributes, ...children) =>
      layers[layer].appendChild(svg(tag, { color: colour, ...attributes }, ...children));
    const few = fleetSize <= MOST_LABELS;
    Object.assign(this, { name, few, padPlace: pad, state: null });
    this.cell = put("cells", "path", { d: areaPath([footprint]) });
    this.footprint = put("footprints", "path", { d: areaPath([footprint]) });
    this.trail = put("trails", "path", {});
    this.route = put("goals", "path", { class: "route" });
    this.goal = put("goals", "circle", { r: 4 });
    this.pad = pad && put("pads", "rect", { x: -5, y: -5, width: 10, height: 10, rx: 2 });
    this.body = svg("path", { d: few ? "M12 0L-8 8L-4 0L-8 -8Z" : "M6 0L-4 4L-4 -4Z" });
    this.label = svg("text", { y: 25 });
    const parts = [svg("title", {}, name), svg("circle", { r: 17 }), this.body, this.label];
    this.marker = put("drones", "g", { class: "drone", "data-name": name }, ...parts);
  }

  // `state` is null while the drone is absent. `pose` is its east, north, height, yaw and quality,
  // and over terrain the rim of its footprint. The rest is optional: `idle` if it does not count as
  // coverage, `goal`, `trail`, and an `alarm`.
  show(state) {
    this.state = state;
    setShown(this.marker, state);
    for (const shape of [this.cell, this.footprint]) setShown(shape, state && !state.idle);
    this.trail.setAttribute("d", linePath(state?.trail ? [...state.trail, state.pose] : []));
    if (!state) return;
    const [x, y, height, yaw, , rim] = state.pose;
    const turn = (yaw * 180) / Math.PI;
    const onGround = `translate(${x} ${y}) rotate(${turn}) scale(${Math.max(height, 0)})`;
    const lie = rim ? { d: rim.length ? areaPath([rim]) : "" } : { transform: onGround };
    for (const shape of [this.cell, this.footprint]) filled(shape, lie, []);
    this.body.setAttribute("transform", `rotate(${-turn})`);
    this.marker.classList.toggle("alarm", Boolean(state.alarm));
    setText(this.label, state.alarm ? `${this.name} · ${state.alarm}` : this.few ? this.name : "");
  }

  get quality() {
    return this.state?.pose[4] ?? 0;
  }

  // Markers keep their size at any zoom, so they are placed in pixels.
  place(viewport) {
    const moveTo = (mark, pixel) => mark.setAttribute("transform", `translate(${pixel.join(" ")})`);
    if (this.pad) moveTo(this.pad, viewport.toScreen(this.padPlace));
    this.pixel = this.state && viewport.toScreen(this.state.pose);
    if (this.pixel) moveTo(this.marker, this.pixel);
    const goal = this.state?.goal && viewport.toScreen(this.state.goal);
    const away = goal && distance(goal, this.pixel) > ARRIVED;
    for (const mark of [this.route, this.goal]) setShown(mark, away);
    if (!away) return;
    moveTo(this.goal, goal);
    this.route.setAttribute("d", linePath([this.pixel, goal]));
  }
}
