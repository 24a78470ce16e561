// Which part of the ground is on the screen. The ground is in metres with y north, and the screen
// in pixels with y down.
"use strict";

const MARGIN = 26; // pixels round the site, when all of it is shown
const LEAST_ZOOM = 0.1;
const MOST_ZOOM = 200;

class Viewport {
  constructor(bounds, onChange) {
    this.bounds = bounds;
    this.onChange = onChange;
    this.width = this.height = 1;
    this.zoom = 1;
    this.offset = [0, 0]; // of the screen's middle from the site's, in metres
  }

  // Pixels to a metre.
  get scale() {
    const [west, south, east, north] = this.bounds;
    const room = (pixels) => Math.max(pixels - 2 * MARGIN, 1);
    const whole = Math.min(room(this.width) / (east - west), room(this.height) / (north - south));
    return this.zoom * whole;
  }

  get transform() {
    return `matrix(${this.scale} 0 0 ${-this.scale} ${this.toScreen([0, 0]).join(" ")})`;
  }

  toScreen([x, y]) {
    const [west, south, east, north] = this.bounds;
    return [
      this.width / 2 + (x - (west + east) / 2 - this.offset[0]) * this.scale,
      this.height / 2 - (y - (south + north) / 2 - this.offset[1]) * this.scale,
    ];
  }

  toGround([x, y]) {
    const [left, top] = this.toScreen([0, 0]);
    return [(x - left) / this.scale, (top - y) / this.scale];
  }

  resize(width, height) {
    Object.assign(this, { width, height });
    this.onChange();
  }

  fit() {
    Object.assign(this, { zoom: 1, offset: [0, 0] });
    this.onChange();
  }

  // Zoom by `factor`, and bring the ground that was at the pixel `from` to the pixel `to`.
  move(factor, from = [this.width / 2, this.height / 2], to = from) {
    const held = this.toGround(from);
    this.zoom = Math.min(Math.max(this.zoom * factor, LEAST_ZOOM), MOST_ZOOM);
    const found = this.toGround(to);
    this.offset = this.offset.map((value, axis) => value + held[axis] - found[axis]);
    this.onChange();
  }
}
